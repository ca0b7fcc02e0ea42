//! Results that must not change unnoticed, in any build profile. The device's tests hold it equal
//! to the host, so they are pinned on 32 bits too.
//!
//! The paper's are promised for good. The default search's may change only with its revision.

use picoplan_core::{Algorithm, Parameters};
use picoplan_test_support::Shape;

use crate::{both_searches, run, solver_for};

/// Objective and digest, for two seeds on each of three problems.
fn results(search: impl Fn(u64) -> Parameters) -> Vec<(u64, u32)> {
    let featured = Shape {
        projects: 3,
        weighted: true,
        lags: true,
        outages: 3,
        replan: true,
        ..Shape::plain(50)
    };
    let cases = [
        Shape::plain(92).generate(1),
        Shape::plain(40).generate(2).stretched(3_601),
        featured.generate(3),
    ];
    let runs = cases
        .iter()
        .flat_map(|case| [1, u64::MAX].map(|seed| run(&mut solver_for(case), &search(seed))));
    runs.map(|run| (run.progress.objective.unwrap(), run.progress.digest))
        .collect()
}

#[test]
fn the_papers_results_are_pinned() {
    assert_eq!(
        results(|seed| both_searches(seed, 258)[1]),
        [
            (147, 0x8dc89021),
            (146, 0x7ac58ad9),
            (223_262, 0x914e9a7f),
            (226_863, 0x3a97b4eb),
            (335, 0xcfcbfc5c),
            (333, 0xb0628781)
        ]
    );
}

#[test]
fn the_default_searchs_results_are_pinned_to_its_revision() {
    assert_eq!(Algorithm::Default.revision(), 2);
    assert_eq!(
        results(|seed| both_searches(seed, 2_000)[0]),
        [
            (135, 0x6167e136),
            (135, 0xda508020),
            (198_055, 0x21476300),
            (198_055, 0x57880f05),
            (320, 0xe19d69a7),
            (331, 0x40177d53)
        ]
    );
}
