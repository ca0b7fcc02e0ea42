//! Holds today's program to what the release (commit 04d9994) offered.
//!
//! The files in `calls/` list command lines, each after its exit code. `record` ran them with the
//! released program and kept their output in `recorded/`. The tests run them again with today's
//! program, whose output may add to the recording but must not lose or change anything in it.
//! Calls may be added. No call, plan or recording may be edited.

mod call;
mod compare;
mod size_classes;

use call::replay;

/// Fields that may have another value, of the same type, whichever algorithm runs. A bound may get
/// tighter, a message may be reworded, and the clock differs from run to run.
const FREE_IN_ANY_CALL: &[&str] = &[
    "lower_bound",
    "status",
    "proven_optima",
    "violations",
    "error",
    "seconds",
    "schedules_per_second",
];

/// Fields that follow from the schedules that a search finds. The default search may improve.
const FREE_IN_THE_DEFAULT_SEARCH: &[&str] = &[
    "algorithm_revision",
    "schedules",
    "digest",
    "makespan",
    "objective",
    "start",
    "finish",
    "delay",
    "moved",
    "bottleneck",
    "peak",
    "utilisation",
    "median",
    "mean",
    "worst",
    "above_critical_path",
    "above_best_known",
    "best_known_hits",
    // In `bench`, this is the seed of the best run.
    "seed",
];

#[test]
fn the_papers_algorithm_gives_the_releases_results() {
    replay(include_str!("calls/paper.txt"), FREE_IN_ANY_CALL);
}

#[test]
fn the_default_search_keeps_its_flags_and_fields() {
    let free = [FREE_IN_ANY_CALL, FREE_IN_THE_DEFAULT_SEARCH].concat();
    replay(include_str!("calls/default.txt"), &free);
}

#[test]
fn the_releases_project_files_and_results_open_whole() {
    replay(include_str!("calls/files.txt"), FREE_IN_ANY_CALL);
}

#[test]
fn exit_codes_keep_their_meaning() {
    replay(include_str!("calls/exits.txt"), FREE_IN_ANY_CALL);
}
