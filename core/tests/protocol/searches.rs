//! Searches that go well.

use picoplan_core::protocol::Solve;
use picoplan_core::protocol::{Ending, Reason, Report, Request};
use picoplan_core::{
    Algorithm, J90, LinkKind, MAX_HORIZON, Objective, Parameters, Solver, Status, size_class,
};
use picoplan_test_support::{Case, Shape, Task, seeded};
use proptest::prelude::*;

use crate::bench::{Bench, Heard, TICK_MICROS, defined, frame, paper, replies, solve_frame};

fn endless(id: u32) -> Vec<u8> {
    solve_frame(&Shape::plain(10).generate(1), id, |solve| {
        solve.parameters = paper(u64::MAX);
        solve.report_every = 1;
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_report_and_the_schedule_equal_a_local_search(
        seed: u64,
        activities in 0..=92usize,
        every in 1..30u64,
        is_paper: bool,
        stretch in prop::sample::select(vec![1, 1, 100_000]),
    ) {
        let case = Shape::mixed(activities, seed).generate(seed).stretched(stretch);
        let mut parameters = paper(60);
        parameters.seed = seed;
        if !is_paper {
            (parameters.algorithm, parameters.pace) = (Algorithm::Default, Some(45));
        }
        let heard = Bench::new().ask(&solve_frame(&case, 5, |solve| {
            (solve.parameters, solve.report_every) = (parameters, every as u32);
        }));

        let mut local = defined(&case);
        local.start(&parameters).unwrap();
        let (last, reports) = heard.split_last().unwrap();
        for (number, report) in (1..).zip(reports) {
            let progress = local.progress();
            prop_assert_eq!(report, &(5, Heard::Report(Report::new(number, &progress))));
            local.step(every - progress.schedules % every);
        }
        prop_assert_eq!(local.status(), Status::Finished);
        let (5, Heard::Outcome(report, Ending::Finished, _, starts)) = last else {
            panic!("{last:?} is no outcome");
        };
        prop_assert_eq!(report, &Report::new(heard.len() as u32, &local.progress()));
        prop_assert_eq!(starts, local.best().map_or(&[][..], |best| best.starts()));
    }
}

#[test]
fn the_default_buffers_hold_the_wordiest_problem_of_the_j90_class() {
    let (limits, late) = (J90::LIMITS, MAX_HORIZON / 8);
    // A varint takes a second byte from 8 bits on. These lanes fill all four words.
    let capacities = [vec![255; 12], vec![15; 4]].concat();
    let task = Task {
        duration: 1 << 22,
        demands: capacities.clone(),
        release: late,
        project: 1,
        fixed_start: None,
    };
    let link = |index| (index % 91, 91, LinkKind::StartToFinish, i32::MIN);
    let case = Case {
        capacities,
        tasks: vec![task; limits.activities],
        links: (0..limits.links).map(link).collect(),
        outages: vec![(0, 255, late, late + 1); limits.outages],
        weights: vec![1 << 14; limits.projects],
        objective: Objective::Weighted { makespan_weight: 1 },
        now: late,
        previous: vec![late; limits.activities],
    };
    let heard = Bench::new().ask(&solve_frame(&case, u32::MAX, |_| {}));
    let Some((_, Heard::Outcome(.., starts))) = heard.last() else {
        panic!("{heard:?}");
    };
    assert!(starts.len() == limits.activities && starts.iter().all(|&start| start >= late));
}

#[test]
fn an_outcome_too_long_for_the_reply_buffer_is_refused() {
    size_class! { Wide { activities: 700 } }
    let mut host = Box::<Solver<Wide>>::default();
    let case = Case {
        tasks: vec![Task::default(); 700],
        ..Case::default()
    };
    case.define(&mut *host).unwrap();
    let solve = Solve::new(host.problem().unwrap(), Parameters::new());
    let mut bench = Bench::new();
    bench.solver = Box::<Solver<Wide>>::default();
    let heard = bench.ask(&frame(Request::Solve(&solve), 1));
    assert!(
        matches!(heard[..], [(1, Heard::Refusal(Reason::Oversized, _))]),
        "{heard:?}"
    );
}

#[test]
fn a_time_limit_ends_the_search_by_the_boards_clock() {
    let heard = Bench::new().ask(&solve_frame(&Shape::plain(10).generate(1), 1, |solve| {
        solve.time_limit_micros = Some(7 * TICK_MICROS);
    }));
    let [
        (1, Heard::Report(_)),
        (1, Heard::Outcome(report, Ending::TimeLimit, usage, _)),
    ] = heard[..]
    else {
        panic!("{heard:?}");
    };
    assert_eq!(
        (report.schedules, usage.search_micros),
        (7, 7 * TICK_MICROS)
    );
}

#[test]
fn only_the_asker_can_cancel_a_search() {
    let mut bench = Bench::new();
    bench.send(0, &endless(1));
    bench.send(0, &frame(Request::Cancel, 2));
    bench.send(1, &frame(Request::Cancel, 1));
    assert!(bench.poll(100));
    let heard = bench.ask(&frame(Request::Cancel, 1));

    let not_running = Heard::Refusal(Reason::NotRunning, "no search has this id".into());
    assert!(heard.contains(&(2, not_running.clone())));
    assert_eq!(replies(&bench.wires[1].output), [(1, not_running)]);
    let Some((1, Heard::Outcome(report, Ending::Cancelled, _, starts))) = heard.last() else {
        panic!("{heard:?}");
    };
    assert!(report.schedules > 10);
    assert_eq!(starts, bench.solver.best().unwrap().starts());
}

#[test]
fn a_port_that_takes_no_bytes_pauses_its_search_and_no_other() {
    let mut bench = Bench::new();
    bench.wires[1].is_blocked = true;
    bench.send(1, &endless(1));
    assert!(bench.poll(100));
    assert_eq!(bench.solver.progress().schedules, 1);

    bench.send(0, &solve_frame(&Shape::plain(5).generate(2), 2, |_| {}));
    bench.poll(100);
    let heard = replies(&bench.wires[0].output);
    assert!(matches!(heard.last(), Some((2, Heard::Outcome(..)))));

    bench.wires[1].is_blocked = false;
    assert!(!bench.poll(100));
    let heard = replies(&bench.wires[1].output);
    assert!(matches!(
        heard[..],
        [
            (1, Heard::Report(_)),
            (1, Heard::Refusal(Reason::Replaced, _))
        ]
    ));
}
