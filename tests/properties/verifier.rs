//! The verifier names each broken constraint, and agrees with a check of every tick.

use picoplan_core::{ActivityId, LinkKind, ResourceId, Time, Violation, verify, violations};
use picoplan_test_support::{Case, Shape, Task, seeded};
use proptest::prelude::*;

use crate::solver_for;

fn found(case: &Case, starts: &[Time]) -> Vec<Violation> {
    let mut found = Vec::new();
    violations(&solver_for(case).problem().unwrap(), starts, |violation| {
        found.push(violation)
    });
    found
}

#[test]
fn each_kind_of_violation_is_named() {
    let task = |demand, release, fixed_start| Task {
        duration: 3,
        demands: vec![demand],
        release,
        fixed_start,
        project: 0,
    };
    let case = Case {
        capacities: vec![2],
        tasks: vec![task(1, 4, None), task(1, 0, None), task(0, 0, Some(9))],
        links: vec![(0, 1, LinkKind::FinishToFinish, 2)],
        outages: vec![(0, 1, 2, 4)],
        now: 2,
        ..Case::default()
    };
    let [first, second, third] = [0, 1, 2].map(ActivityId::new);
    let link = solver_for(&case).problem().unwrap().links()[0];
    assert_eq!(found(&case, &[4, 6, 9]), []);
    assert_eq!(
        found(&case, &[2, 1, 8]),
        [
            Violation::Release {
                activity: first,
                start: 2,
                release: 4
            },
            Violation::InThePast {
                activity: second,
                start: 1,
                now: 2
            },
            Violation::FixedStart {
                activity: third,
                start: 8,
                fixed: 9
            },
            Violation::Link {
                link,
                start: 1,
                earliest: 4
            },
            Violation::Resource {
                resource: ResourceId::new(0),
                time: 2,
                load: 2,
                available: 1
            },
        ]
    );
    assert_eq!(
        found(&case, &[4, 6]),
        [Violation::WrongLength {
            expected: 3,
            found: 2
        }]
    );
    let start = Time::MAX - 2;
    assert_eq!(
        found(&case, &[4, start, 9]),
        [Violation::Overflow {
            activity: second,
            start
        }]
    );
}

fn is_feasible(case: &Case, starts: &[Time]) -> bool {
    let tasks = || case.tasks.iter().zip(starts);
    let timely = tasks().enumerate().all(|(index, (task, &start))| {
        start >= task.release
            && case
                .fixed_start(index)
                .map_or(start >= case.now, |fixed| start == fixed)
    });
    let linked = case
        .links
        .iter()
        .all(|link| i64::from(starts[link.1]) - i64::from(starts[link.0]) >= case.distance(link));
    let end = tasks()
        .map(|(task, start)| start + task.duration)
        .max()
        .unwrap_or(0);
    let within = |(resource, &capacity): (usize, &u32)| {
        (0..end).all(|tick| {
            let running =
                tasks().filter(|&(task, &start)| (start..start + task.duration).contains(&tick));
            let load: u64 = running
                .map(|(task, _)| u64::from(task.demands[resource]))
                .sum();
            let outages = case
                .outages
                .iter()
                .filter(|outage| outage.0 == resource && (outage.2..outage.3).contains(&tick));
            load <= outages
                .fold(capacity, |left, outage| left.saturating_sub(outage.1))
                .into()
        })
    };
    timely && linked && case.capacities.iter().enumerate().all(within)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_nudged_schedule_gets_the_verdict_of_a_check_by_ticks(seed: u64, task in 0..15usize, nudge in -3..=3i32, many: bool) {
        let mixed = Shape::mixed(15, seed);
        let case = Shape { replan: true, resources: if many { 35 } else { mixed.resources }, ..mixed }.generate(seed);
        let mut starts = case.previous.clone();
        starts[task] = starts[task].saturating_add_signed(nudge);
        let verdict = verify(&solver_for(&case).problem().unwrap(), &starts);
        let expected = is_feasible(&case, &starts).then(|| case.objective_of(&starts));
        prop_assert_eq!(verdict.ok().map(|schedule| schedule.objective()), expected);
    }
}
