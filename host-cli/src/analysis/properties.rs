//! Slack against exhaustive search, on random plans with every kind of constraint.

use picoplan_core::{LinkKind, Time};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::fixture::ScheduledPlan;
use crate::plan::Plan;

const KINDS: [LinkKind; 4] = [
    LinkKind::FinishToStart,
    LinkKind::StartToStart,
    LinkKind::FinishToFinish,
    LinkKind::StartToFinish,
];

/// Whether the first `starts.len()` activities keep every link and capacity, tick by tick.
fn feasible(plan: &Plan, starts: &[Time]) -> bool {
    let finish = |a: usize| starts[a] + plan.activities[a].duration;
    let linked = plan
        .links
        .iter()
        .filter(|link| link.to < starts.len())
        .all(|link| {
            let (earlier, later) = match link.kind {
                LinkKind::FinishToStart => (finish(link.from), starts[link.to]),
                LinkKind::StartToStart => (starts[link.from], starts[link.to]),
                LinkKind::FinishToFinish => (finish(link.from), finish(link.to)),
                _ => (starts[link.from], finish(link.to)),
            };
            i64::from(earlier) + i64::from(link.lag) <= i64::from(later)
        });
    let fits = |tick: Time| {
        let running = (0..starts.len()).filter(|&a| (starts[a]..finish(a)).contains(&tick));
        let away = plan
            .outages
            .iter()
            .filter(|o| (o.from..o.until).contains(&tick));
        let used: u32 = running.map(|a| plan.activities[a].demands[0]).sum();
        used <= plan.resources[0]
            .capacity
            .saturating_sub(away.map(|o| o.units).sum())
    };
    linked && (0..(0..starts.len()).map(finish).max().unwrap_or(0)).all(fits)
}

/// Whether `placed` extends to a schedule that is no longer than the given one, starts
/// nothing sooner, and starts `activity` at `start`.
fn can_slip(
    scheduled: &ScheduledPlan,
    makespan: Time,
    (activity, start): (usize, Time),
    placed: &[Time],
) -> bool {
    let next = placed.len();
    let Some(&earliest) = scheduled.starts.get(next) else {
        return true;
    };
    (earliest..=makespan - scheduled.plan.activities[next].duration)
        .filter(|&time| next != activity || time == start)
        .map(|time| [placed, &[time]].concat())
        .any(|placed| {
            feasible(&scheduled.plan, &placed)
                && can_slip(scheduled, makespan, (activity, start), &placed)
        })
}

/// Up to five activities on one resource, each placed as early as it fits.
fn scheduled_plans(capacity: u32) -> impl Strategy<Value = ScheduledPlan> {
    let link = proptest::option::of((0..5_usize, 0..4_usize, -2..3));
    let activities = proptest::collection::vec((0..4_u32, 0..4_u32, link), 1..6);
    (activities, 0..3_u32, 0..6_u32).prop_map(move |(activities, away, from)| {
        let mut scheduled =
            ScheduledPlan::new(&[("crew", capacity)]).outage(0, away, from, from + 2);
        for (index, (duration, demand, link)) in activities.into_iter().enumerate() {
            scheduled = scheduled.work(0, duration, &[demand]);
            if let Some((from, kind, lag)) = link.filter(|_| index > 0) {
                scheduled = scheduled.after(from % index, KINDS[kind], lag);
            }
            while !feasible(&scheduled.plan, &scheduled.starts) {
                scheduled.starts[index] += 1;
            }
        }
        scheduled
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn every_slip_within_the_slack_is_safe(scheduled in scheduled_plans(3)) {
        let analysis = scheduled.analysis();
        for (activity, &start) in scheduled.starts.iter().enumerate() {
            for slip in 0..=analysis.slack[activity].unwrap() {
                let slipped = (activity, start + slip);
                prop_assert!(can_slip(&scheduled, analysis.makespan, slipped, &[]));
            }
        }
    }

    #[test]
    fn with_ample_resources_slack_is_total_float(scheduled in scheduled_plans(100)) {
        let analysis = scheduled.analysis();
        for (activity, &start) in scheduled.starts.iter().enumerate() {
            let latest = start + analysis.slack[activity].unwrap();
            prop_assert!(can_slip(&scheduled, analysis.makespan, (activity, latest), &[]));
            prop_assert!(!can_slip(&scheduled, analysis.makespan, (activity, latest + 1), &[]));
        }
        prop_assert_eq!(analysis.bottleneck, None);
        prop_assert_eq!(analysis.projects[0].delay(), 0);
    }
}
