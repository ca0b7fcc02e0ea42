//! Bounds and results against brute force.

use picoplan_core::Parameters;
use picoplan_test_support::{Shape, optimum, seeded};
use proptest::prelude::*;

use crate::{default_search, run, solver_for};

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

    /// Too large for brute force, but the generator knows a feasible schedule.
    #[test]
    fn no_bound_exceeds_a_known_schedule(seed: u64, activities in 8..40usize) {
        let case = Shape { replan: true, ..Shape::mixed(activities, seed) }.generate(seed);
        let result = run(&mut solver_for(&case), &default_search(seed, 300));
        prop_assert!(result.progress.lower_bound <= case.objective_of(&case.previous));
    }
}
