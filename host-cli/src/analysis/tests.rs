//! Cases small enough to work out on paper.

use picoplan_core::LinkKind::{FinishToFinish, FinishToStart, StartToFinish, StartToStart};
use picoplan_core::{MAX_HORIZON, Time};

use super::fixture::ScheduledPlan;

fn slack(scheduled: &ScheduledPlan) -> Vec<Time> {
    scheduled
        .analysis()
        .slack
        .into_iter()
        .map(Option::unwrap)
        .collect()
}

fn profile(scheduled: &ScheduledPlan) -> Vec<(Time, Time, u32, u32)> {
    let periods = &scheduled.analysis().loads[0].periods;
    periods
        .iter()
        .map(|p| (p.from, p.until, p.used, p.available))
        .collect()
}

#[test]
fn overlapping_outages_stop_at_zero_and_milestones_use_nothing() {
    let scheduled = ScheduledPlan::new(&[("crew", 3)])
        .work(0, 1, &[2])
        .work(1, 1, &[2])
        .work(4, 0, &[9])
        .work(7, 3, &[1])
        .outage(0, 2, 2, 6)
        .outage(0, 2, 4, 99);
    assert_eq!(
        profile(&scheduled),
        [
            (0, 2, 2, 3),
            (2, 4, 0, 1),
            (4, 6, 0, 0),
            (6, 7, 0, 1),
            (7, 10, 1, 1)
        ]
    );
    let load = &scheduled.analysis().loads[0];
    assert_eq!((load.peak(), load.utilisation()), (2, 7.0 / 12.0));
}

#[test]
fn the_largest_numbers_do_not_overflow() {
    let half = MAX_HORIZON / 2 - 1;
    let scheduled = ScheduledPlan::new(&[("power", u32::MAX)])
        .work(0, half, &[u32::MAX])
        .work(half, half + 1, &[u32::MAX])
        .work(0, 1, &[0])
        .after(0, FinishToStart, i32::MIN);
    assert_eq!(scheduled.analysis().loads[0].utilisation(), 1.0);
    assert_eq!(slack(&scheduled), [0, 0, MAX_HORIZON - 2]);
}

#[test]
fn a_plan_without_work_has_nothing_to_report() {
    let scheduled = ScheduledPlan::new(&[("crew", 0)]);
    let analysis = scheduled.analysis();
    assert_eq!((analysis.makespan, analysis.bottleneck), (0, None));
    assert_eq!(analysis.loads[0].utilisation(), 0.0);
    assert_eq!(slack(&scheduled.work(0, 0, &[1])), [0]);
}

#[test]
fn each_kind_of_link_leaves_its_own_slack() {
    // The successor runs from 10 to 14 and ends the plan; the predecessor takes 3.
    for (kind, lag, expected) in [
        (FinishToStart, 2, 5),
        (FinishToStart, -2, 9),
        (StartToStart, 2, 8),
        (FinishToFinish, 2, 9),
        (StartToFinish, 4, 10),
        (StartToFinish, 0, 11),
    ] {
        let scheduled = ScheduledPlan::new(&[])
            .work(0, 3, &[])
            .work(10, 4, &[])
            .after(0, kind, lag);
        assert_eq!(slack(&scheduled), [expected, 0], "{kind:?} {lag}");
    }
}

#[test]
fn waiting_for_a_resource_makes_a_critical_chain_without_links() {
    let queue = |capacity| {
        ScheduledPlan::new(&[("rig", capacity)])
            .work(0, 3, &[1])
            .work(3, 5, &[1])
    };
    assert_eq!(slack(&queue(1)), [0, 0]);
    assert_eq!(slack(&queue(2)), [5, 0]);
}

#[test]
fn slack_passes_back_along_a_queue() {
    let scheduled = ScheduledPlan::new(&[("rig", 1)])
        .work(0, 2, &[1])
        .work(2, 2, &[1])
        .work(0, 7, &[0]);
    assert_eq!(slack(&scheduled), [3, 3, 0]);
}

#[test]
fn slack_ends_at_an_outage() {
    let scheduled = ScheduledPlan::new(&[("rig", 1)])
        .work(0, 2, &[1])
        .work(0, 20, &[0])
        .outage(0, 1, 5, 6);
    assert_eq!(slack(&scheduled), [3, 0]);
}

#[test]
fn twins_that_could_each_slip_both_have_slack() {
    let scheduled = ScheduledPlan::new(&[("crew", 2)])
        .work(0, 2, &[1])
        .work(0, 2, &[1])
        .work(2, 4, &[1]);
    assert_eq!(slack(&scheduled), [4, 4, 0]);
}

#[test]
fn slack_passes_through_work_that_waits_for_an_early_successor() {
    // The second holds the rig and cannot slide before the third, which ends ahead of the first.
    let scheduled = ScheduledPlan::new(&[("rig", 1)])
        .work(0, 4, &[1])
        .work(4, 2, &[1])
        .work(1, 1, &[0])
        .after(1, StartToStart, -3)
        .work(0, 9, &[0]);
    assert_eq!(slack(&scheduled), [3, 3, 7, 0]);
}

#[test]
fn a_fixed_start_is_a_wall() {
    let scheduled = ScheduledPlan::new(&[("rig", 1)])
        .work(0, 2, &[1])
        .work(3, 2, &[1])
        .with(|a| a.fixed_start = Some(3))
        .work(0, 9, &[0]);
    assert_eq!(scheduled.analysis().slack, [Some(1), None, Some(0)]);
}

#[test]
fn slack_is_measured_against_the_own_project() {
    let scheduled = ScheduledPlan::new(&[])
        .work(0, 2, &[])
        .work(0, 3, &[])
        .project("B")
        .work(0, 50, &[]);
    assert_eq!(slack(&scheduled), [1, 0, 0]);
}

#[test]
fn a_full_resource_that_nobody_waits_for_is_no_bottleneck() {
    let first = ScheduledPlan::new(&[("rig", 1)]).work(0, 2, &[1]);
    let second = first.work(2, 2, &[1]);
    assert_eq!(second.analysis().bottleneck, Some(0));
    assert_eq!(
        second.clone().with(|a| a.release = 2).analysis().bottleneck,
        None
    );
    assert_eq!(
        second
            .clone()
            .with(|a| a.fixed_start = Some(2))
            .analysis()
            .bottleneck,
        None
    );
    assert_eq!(
        second.after(0, FinishToStart, 0).analysis().bottleneck,
        None
    );
}

#[test]
fn holding_back_critical_work_counts_before_being_busy() {
    let scheduled = ScheduledPlan::new(&[("busy", 1), ("crane", 1)])
        .work(0, 4, &[1, 0])
        .work(4, 5, &[1, 0])
        .work(0, 1, &[0, 1])
        .work(1, 1, &[0, 1])
        .work(2, 8, &[0, 0])
        .after(3, FinishToStart, 0);
    assert_eq!(slack(&scheduled), [1, 1, 0, 0, 0]);
    assert_eq!(scheduled.analysis().bottleneck, Some(1));
}

#[test]
fn among_equals_the_busiest_is_the_bottleneck() {
    let scheduled = ScheduledPlan::new(&[("crew", 3), ("crane", 1)])
        .work(0, 2, &[2, 1])
        .work(2, 2, &[2, 1]);
    assert_eq!(scheduled.analysis().bottleneck, Some(1));
}

#[test]
fn waiting_for_now_is_no_delay_and_no_fault_of_a_resource() {
    let mut scheduled = ScheduledPlan::new(&[("rig", 1)])
        .work(4, 2, &[1])
        .outage(0, 1, 1, 4);
    scheduled.plan.now = 4;
    assert_eq!(scheduled.analysis().bottleneck, None);
    assert_eq!(scheduled.analysis().projects[0].delay(), 0);
}

#[test]
fn an_outage_alone_can_make_a_bottleneck() {
    let scheduled = ScheduledPlan::new(&[("rig", 1)])
        .work(4, 2, &[1])
        .outage(0, 1, 1, 4);
    assert_eq!(scheduled.analysis().bottleneck, Some(0));
}

#[test]
fn a_critical_path_keeps_releases_and_ignores_other_projects() {
    let scheduled = ScheduledPlan::new(&[])
        .work(0, 5, &[])
        .project("B")
        .work(5, 2, &[])
        .with(|a| a.release = 1)
        .after(0, FinishToStart, 0)
        .work(8, 2, &[])
        .after(1, FinishToStart, 1)
        .project("empty");
    let projects = scheduled.analysis().projects;
    let rows: Vec<_> = projects
        .iter()
        .map(|p| (p.finish, p.critical_path, p.delay()))
        .collect();
    assert_eq!(rows, [(5, 5, 0), (10, 6, 4), (0, 0, 0)]);
}
