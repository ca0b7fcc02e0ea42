//! The frames of version 1, which every later release must still write and read like this.

use picoplan_core::protocol::{Ending, Reason, Request, VERSION};
use picoplan_core::{Algorithm, LinkKind, Objective, PaperParameters, Parameters};
use picoplan_test_support::{Case, Task};

use crate::bench::{Bench, Heard, defined, frame, replies, seal, solve_frame};

const HELLO: &str = "000207053884980e00";
const CANCEL: &str = "0008ac0202b87e1bf300";
const GREETING: &str = "00150780010201803c5c800210040809840229a10de100";
const SOLVE_PLAIN: &str = "000308010201010101010b030101020402020302070201010524b392c800";
const SOLVE_FULL: &str = "\
    000b09010101040102010101010b2a016401320501c0843d02030aac020102010502040202050111020301c8\
    010301010401020601060202010706020902010102070501010107070202040701020105070203030e080101\
    050a09020a01838d09da00";
const REPORT: &str = "001008810232012b28c2013a9f82c8af9300";
const OUTCOME: &str = "001708820364010707c2013a9f01904ef403c801d20907020604a2a1c34500";
const NO_SCHEDULE: &str = "0005088201010707c2013a9f0201010101010512a6e96800";
const REFUSAL: &str = "001fac028305156e6f207365617263682068617320746869732069644f4bec2600";

fn bytes(hex: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    (0..hex.len()).step_by(2).map(byte).collect()
}

fn only_reply(frame: &[u8]) -> Heard {
    let [(_, heard)] = &replies(frame)[..] else {
        panic!("not one reply");
    };
    heard.clone()
}

fn task(duration: u32, demands: &[u32]) -> Task {
    Task {
        duration,
        demands: demands.to_vec(),
        ..Task::default()
    }
}

fn plain_case() -> Case {
    Case {
        capacities: vec![3],
        tasks: vec![task(4, &[2]), task(3, &[2])],
        links: vec![(0, 1, LinkKind::FinishToStart, 0)],
        ..Case::default()
    }
}

/// It takes every kind of statement and of link.
fn full_case() -> Case {
    let mut tasks = vec![
        task(4, &[2, 0]),
        task(3, &[1, 200]),
        task(2, &[]),
        task(1, &[1]),
    ];
    (tasks[1].project, tasks[1].release) = (1, 2);
    Case {
        capacities: vec![3, 300],
        tasks,
        links: vec![
            (0, 1, LinkKind::StartToStart, -1),
            (0, 2, LinkKind::FinishToFinish, 2),
            (1, 2, LinkKind::FinishToStart, 0),
            (2, 3, LinkKind::StartToFinish, 0),
        ],
        outages: vec![(1, 1, 5, 10)],
        weights: vec![2, 5],
        objective: Objective::Weighted { makespan_weight: 1 },
        now: 2,
        previous: vec![0, 6, 9],
    }
}

fn full_parameters() -> Parameters {
    let mut paper = PaperParameters::default();
    (paper.population, paper.generations) = (Some(4), Some(2));
    (paper.elite, paper.jumps) = (Some(1), Some(0));
    let mut parameters = Parameters::new();
    (parameters.algorithm, parameters.seed) = (Algorithm::Paper(paper), 42);
    (parameters.schedules, parameters.pace) = (Some(100), Some(50));
    parameters
}

#[test]
fn requests_are_written_as_ever() {
    assert_eq!(VERSION, 1);
    assert_eq!(frame(Request::Hello, 7), bytes(HELLO));
    assert_eq!(frame(Request::Cancel, 300), bytes(CANCEL));
    let plain = solve_frame(&plain_case(), 8, |solve| {
        solve.parameters = Parameters::new()
    });
    assert_eq!(plain, bytes(SOLVE_PLAIN));
    let full = solve_frame(&full_case(), 9, |solve| {
        (solve.parameters, solve.report_every) = (full_parameters(), 5);
        solve.time_limit_micros = Some(1_000_000);
    });
    assert_eq!(full, bytes(SOLVE_FULL));
}

#[test]
fn requests_are_served_as_ever() {
    let mut bench = Bench::new();
    assert!(matches!(
        bench.ask(&bytes(HELLO))[..],
        [(7, Heard::Greeting(_))]
    ));
    assert_eq!(bench.exchange(&bytes(CANCEL)), bytes(REFUSAL));
    for (request, case, parameters) in [
        (SOLVE_PLAIN, plain_case(), Parameters::new()),
        (SOLVE_FULL, full_case(), full_parameters()),
    ] {
        let mut local = defined(&case);
        local.start(&parameters).unwrap();
        local.step(u64::MAX);
        let heard = bench.ask(&bytes(request));
        let Some((_, Heard::Outcome(report, .., starts))) = heard.last() else {
            panic!("{heard:?}");
        };
        assert_eq!(report.digest, local.progress().digest);
        assert_eq!(starts, local.best().unwrap().starts());
    }
}

#[test]
fn a_greeting_is_read_as_ever() {
    let Heard::Greeting(it) = only_reply(&bytes(GREETING)) else {
        panic!("no greeting");
    };
    let about = [
        it.version,
        it.default_revision,
        it.paper_revision,
        it.request_bytes,
    ];
    assert_eq!(about, [1, 2, 1, 7680]);
    assert_eq!(
        [it.activities, it.links, it.resources, it.words],
        [92, 256, 16, 4]
    );
    assert_eq!([it.projects, it.outages, it.orders], [8, 9, 260]);
}

#[test]
fn a_report_is_read_as_ever() {
    let Heard::Report(it) = only_reply(&bytes(REPORT)) else {
        panic!("no report");
    };
    assert_eq!((it.number, it.schedules, it.objective), (2, 50, Some(43)));
    assert_eq!((it.lower_bound, it.digest), (40, 0x9f3a_01c2));
}

#[test]
fn outcomes_are_read_as_ever() {
    let Heard::Outcome(report, Ending::Cancelled, usage, starts) = only_reply(&bytes(OUTCOME))
    else {
        panic!("no outcome of a cancelled search");
    };
    assert_eq!(
        (report.number, report.objective, starts),
        (3, Some(7), vec![0, 4])
    );
    let micros = [
        usage.search_micros,
        usage.start_micros,
        usage.longest_step_micros,
    ];
    assert_eq!((micros, usage.stack_bytes), ([10_000, 500, 200], 1234));

    let Heard::Outcome(report, Ending::TimeLimit, _, starts) = only_reply(&bytes(NO_SCHEDULE))
    else {
        panic!("no outcome at a time limit");
    };
    assert_eq!((report.objective, starts), (None, vec![]));
}

#[test]
fn reasons_keep_their_numbers_and_later_additions_are_tolerated() {
    use Reason::*;
    let reasons = [
        Damaged, Oversized, Unreadable, Problem, Parameters, NotRunning, Replaced,
    ];
    for (number, reason) in (0..).zip(reasons).chain([(0x7f, Other)]) {
        let with_a_later_field = seal(&[1, 0x83, number, 1, b'x', 0x55]);
        assert_eq!(
            only_reply(&with_a_later_field),
            Heard::Refusal(reason, "x".into())
        );
    }
}
