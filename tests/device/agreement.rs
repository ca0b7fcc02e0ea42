//! Generated problems give the same course and the same schedule on the 32-bit device.

use std::ops::Range;

use picoplan_core::{MAX_HORIZON, PaperParameters};
use picoplan_test_support::{Case, Shape};

use crate::emulator::{Emulator, Search};

/// Both algorithms on problems with any mix of the model's features.
fn mixed_problems(link: &str, seeds: Range<u32>) {
    let mut device = Emulator::on(link);
    for id in seeds {
        // Seeds use all 64 bits.
        let seed = u64::from(id).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let activities = [8, 32, 20, 62, 12, 92][id as usize % 6];
        let case = Shape::mixed(activities, seed).generate(seed);
        device.run(id, &Search::default(case.clone(), seed, 120));
        device.run(id, &Search::paper(case, seed, 30));
    }
}

#[test]
fn mixed_problems_agree_over_usb() {
    mixed_problems("usb", 1..19);
}

#[test]
fn mixed_problems_agree_over_the_uart() {
    mixed_problems("uart", 19..37);
}

fn with_every_feature(activities: usize) -> Case {
    let shape = Shape {
        projects: 8,
        weighted: true,
        lags: true,
        outages: 8,
        fixed_starts: true,
        replan: true,
        ..Shape::plain(activities)
    };
    shape.generate(1)
}

#[test]
fn all_features_agree_at_once_and_on_a_horizon_past_31_bits() {
    let mut device = Emulator::on("usb");
    let case = with_every_feature(40);
    device.run(1, &Search::default(case.clone(), 1, 300));

    let mut late = case.stretched(3_000_000);
    late.weights.fill(1_000);
    let last =
        late.links.iter().map(|link| link.1).find(|&to| {
            late.fixed_start(to).is_none() && late.links.iter().all(|link| link.0 != to)
        });
    late.tasks[last.unwrap()].release = MAX_HORIZON / 5 * 3;
    for search in [
        Search::default(late.clone(), 1, 150),
        Search::paper(late, 1, 40),
    ] {
        let outcome = device.run(2, &search);
        assert!(outcome.starts.iter().any(|&start| start > 1 << 31));
        assert!(outcome.report.objective > Some(1 << 32));
    }
}

#[test]
fn the_default_search_agrees_over_a_whole_pace_and_beyond() {
    let mut device = Emulator::on("usb");
    let mut search = Search::default(Shape::plain(32).generate(3), 1, 2_500);
    search.parameters.pace = Some(1_000);
    device.run(1, &search);

    // The largest population, at the start of a long search.
    let mut search = Search::default(Shape::plain(92).generate(3), 1, 600);
    search.parameters.pace = Some(u64::MAX);
    device.run(2, &search);
}

#[test]
fn every_setting_of_the_papers_algorithm_arrives() {
    let mut settings = PaperParameters::default();
    (settings.population, settings.elite) = (Some(11), Some(4));
    (settings.jumps, settings.micro_moves) = (Some(7), Some(1));
    settings.generations = Some(5);
    let search = Search::default(Shape::plain(20).generate(1), 1, 1_000).with(settings);
    assert_eq!(
        Emulator::on("usb").run(1, &search).report.schedules,
        11 + 5 * 7
    );
}

#[test]
fn the_smallest_problems_agree() {
    let mut device = Emulator::on("usb");
    for activities in 0..3 {
        let case = Shape::plain(activities).generate(1);
        device.run(1, &Search::default(case.clone(), u64::MAX, 1));
        device.run(2, &Search::paper(case, 0, 20));
    }
}

/// The paper's algorithm never changes its results, on either side.
#[test]
fn the_papers_results_are_pinned_on_the_device_too() {
    let mut device = Emulator::on("usb");
    let cases = [
        Shape::plain(32).generate(1),
        Shape::plain(92).generate(1),
        with_every_feature(20),
    ];
    let results = cases.map(|case| {
        let report = device.run(1, &Search::paper(case, 7, 258)).report;
        (report.objective.unwrap(), report.digest)
    });
    assert_eq!(
        results,
        [(43, 0x209b0a80), (151, 0xe77564da), (609, 0x61e70aa6)]
    );
}
