//! Bounds and results against brute force.

use picoplan_core::Parameters;
use picoplan_test_support::{Shape, optimum, seeded};
use proptest::prelude::*;

use crate::{both_searches, default_search, run, solver_for};

fn assert_optimal(shape: Shape, seed: u64, parameters: &Parameters) {
    let case = Shape {
        max_duration: shape.max_duration.min(5),
        ..shape
    }
    .generate(seed);
    let result = run(&mut solver_for(&case), parameters);
    assert_eq!(result.progress.objective, optimum(&case), "{case:?}");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_makespan_is_optimal(seed: u64, activities in 1..=8usize, demand_percent in 30..=100u32) {
        assert_optimal(Shape { demand_percent, ..Shape::plain(activities) }, seed, &default_search(seed, 5_000));
    }

    #[test]
    fn the_weighted_objective_is_optimal(seed: u64, activities in 1..=8usize, demand_percent in 30..=100u32) {
        let shape = Shape { demand_percent, projects: 3, weighted: true, ..Shape::plain(activities) };
        assert_optimal(shape, seed, &default_search(seed, 5_000));
    }

    #[test]
    fn all_features_together_are_solved_optimally(seed: u64, activities in 1..=7usize) {
        assert_optimal(Shape::mixed(activities, seed), seed, &default_search(seed, 10_000));
    }

    #[test]
    fn long_leads_hide_no_weighted_optimum(seed: u64, activities in 2..=6usize) {
        let shape = Shape { demand_percent: 100, projects: 3, weighted: true, lags: true, long_leads: true, ..Shape::plain(activities) };
        assert_optimal(shape, seed, &default_search(seed, 10_000));
    }

    /// The paper's algorithm works out its bound before it has a schedule, so none can cap it.
    #[test]
    fn no_first_bound_exceeds_the_optimum(seed: u64, activities in 1..=7usize) {
        let case = Shape { max_duration: 5, ..Shape::mixed(activities, seed) }.generate(seed);
        let mut solver = solver_for(&case);
        for parameters in both_searches(seed, 1) {
            solver.start(&parameters).unwrap();
            prop_assert!(Some(solver.progress().lower_bound) <= optimum(&case));
        }
    }
}
