//! Warm starts, and schedules that are offered from outside.

use picoplan_test_support::{Case, Shape, seeded};
use proptest::prelude::*;

use crate::{both_searches, default_search, run, solver_for};

fn half_done(seed: u64) -> Case {
    Shape {
        replan: true,
        fixed_starts: false,
        ..Shape::mixed(40, seed)
    }
    .generate(seed)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_feasible_plan_is_kept_unless_it_is_beaten(seed: u64, schedules in 1..60u64) {
        let case = half_done(seed);
        for parameters in both_searches(seed, schedules) {
            let starts = run(&mut solver_for(&case), &parameters).starts.unwrap();
            prop_assert!(starts == case.previous || case.objective_of(&starts) < case.objective_of(&case.previous));
        }
    }

    #[test]
    fn begun_work_stays_when_tasks_are_added_or_grow(seed: u64) {
        let mut case = Shape { replan: true, ..Shape::plain(40) }.generate(seed);
        for (task, &start) in case.tasks.iter_mut().zip(&case.previous).step_by(3) {
            task.duration += u32::from(start >= case.now) * 4;
        }
        case.tasks.push(case.tasks[0].clone());
        let starts = run(&mut solver_for(&case), &default_search(seed, 200)).starts.unwrap();
        for (task, &start) in starts.iter().enumerate() {
            prop_assert!(case.fixed_start(task).map_or(start >= case.now, |begun| start == begun));
        }
    }

    #[test]
    fn an_offered_schedule_is_matched(seed: u64) {
        let mut solver = solver_for(&Shape::plain(60).generate(seed));
        let good = run(&mut solver, &default_search(seed, 500));
        solver.start(&default_search(!seed, 500)).unwrap();
        solver.offer(&good.starts.unwrap());
        solver.step(1);
        prop_assert!(solver.progress().objective <= good.progress.objective);
    }
}
