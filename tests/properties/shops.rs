//! Job shops, on which the tabu search does most of the work.

use picoplan_core::{LinkKind, Verdict};
use picoplan_test_support::{Reference, Scenario, disturb, seeded};
use proptest::prelude::*;

use crate::{default_search, run, run_in_steps, solver_of};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn small_shops_are_solved_optimally(seed: u64, choices in 1..=2usize) {
        let mut solver = solver_of(&Scenario::shop(3, 3, choices, seed)).unwrap();
        let progress = run(&mut solver, &default_search(seed, 20_000)).progress;
        prop_assert_eq!((progress.verdict(), progress.objective), (Verdict::Optimal, Reference::of(&solver.problem().unwrap()).optimum()));
    }

    /// Each run verifies its schedule.
    #[test]
    fn lags_idle_steps_and_replans_leave_it_feasible_and_repeatable(seed: u64, choices in 1..=3usize, step in 1..30u64) {
        let mut shop = Scenario::shop(8, 6, choices, seed);
        for (index, link) in shop.case.links.iter_mut().enumerate().step_by(5) {
            (link.2, link.3) = (LinkKind::FinishToStart, index as i32);
        }
        shop.case.links.extend([(2, 30, LinkKind::FinishToStart, 0), (9, 45, LinkKind::FinishToStart, 3)]);
        (shop.ways[7][0].duration, shop.ways[20][0].demands) = (0, vec![0; 6]);
        let (mut solver, parameters) = (solver_of(&shop).unwrap(), default_search(seed, 4_000));
        for round in 0..2 {
            prop_assert_eq!(run_in_steps(&mut solver, &parameters, step), run(&mut solver, &parameters));
            disturb(&mut solver, seed ^ round).unwrap();
        }
    }
}

/// A budget that binds nothing keeps the tabu search out, and changes nothing else.
#[test]
fn the_tabu_search_finds_shorter_schedules_than_the_evolution_alone() {
    let total = |budgets: &[u32]| -> u64 {
        let shops = (0..6).map(|seed| Scenario {
            budgets: budgets.to_vec(),
            ..Scenario::shop(11, 11, 1, seed)
        });
        shops
            .map(|shop| {
                run(&mut solver_of(&shop).unwrap(), &default_search(1, 5_000))
                    .progress
                    .objective
                    .unwrap()
            })
            .sum()
    };
    assert!(total(&[]) < total(&[1]));
}
