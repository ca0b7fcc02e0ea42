//! The public benchmark files, which are not shipped: `cargo test --release --test datasets`.
//!
//! `PICOPLAN_DATA` names a folder with `best-known.csv`, a folder for each set, and `general`. That
//! has a `best-known.csv` and sets of its own, with modes, maximal lags and job shops.
//! `PICOPLAN_TABLE_1` names the paper's Table 1 as CSV with `id`, `start` and `finish`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use serde::Deserialize;
use serde_json::Value;

const PAPER_VALUES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../bench/paper-values.csv");

/// A row of `best-known.csv`, or of a report of `bench`.
#[derive(Debug, Deserialize)]
struct Row {
    set: String,
    instance: String,
    critical_path: Option<u64>,
    lower_bound: u64,
    best_known: Option<u64>,
    makespan: Option<u64>,
}

fn from_environment(variable: &str) -> PathBuf {
    let path = env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set"));
    path.into()
}

fn data(name: &str) -> PathBuf {
    from_environment("PICOPLAN_DATA").join(name)
}

fn picoplan(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_picoplan"));
    command.args(arguments.split(' '));
    command
}

fn printed(run: &Assert) -> String {
    let output = run.get_output();
    String::from_utf8([&output.stdout[..], &output.stderr[..]].concat()).unwrap()
}

/// `bench` verifies each schedule, and succeeds only if every file gave one.
fn bench(flags: &str, paths: &[PathBuf]) -> Vec<Row> {
    let mut command = picoplan(&format!("bench --format json {flags}"));
    let run = command.args(paths).assert().success();
    let mut report: Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    serde_json::from_value(report["instances"].take()).unwrap()
}

fn table<T: for<'a> Deserialize<'a>>(path: impl AsRef<Path>) -> Vec<T> {
    let reader = csv::Reader::from_path(path).unwrap();
    reader.into_deserialize().map(Result::unwrap).collect()
}

fn check_set(set: &str) {
    let mut published: Vec<Row> = table(data("best-known.csv"));
    published.retain(|row| row.set == set);
    assert!(!published.is_empty());
    for flags in ["--schedules 1000", "--algorithm paper"] {
        let ours = bench(flags, &[data(set)]);
        assert_eq!(ours.len(), fs::read_dir(data(set)).unwrap().count());
        for known in &published {
            let ours = ours.iter().find(|row| row.instance == known.instance);
            let ours = ours.unwrap_or_else(|| panic!("{} was not run", known.instance));
            let agrees = ours.makespan.unwrap() >= known.lower_bound
                && ours.lower_bound <= known.best_known.unwrap()
                && (known.critical_path).is_none_or(|path| ours.critical_path == Some(path));
            assert!(agrees, "{flags}\n{ours:?}\n{known:?}");
        }
    }
}

macro_rules! sets {
    ($($set:ident),*) => {
        mod results_and_bounds_agree_with_the_published_ones {
            $(#[test] fn $set() { super::check_set(stringify!($set)); })*
        }
    };
}

sets!(j30, j60, j90, j120, patterson, rg300, mplib);

#[test]
fn table_1_is_accepted_and_altered_copies_are_not() {
    let schedule = fs::read_to_string(from_environment("PICOPLAN_TABLE_1")).unwrap();
    let verify = |schedule: &str| {
        let mut command = picoplan("verify");
        command.arg(data("j90/j901_4.sm")).arg("-");
        command.write_stdin(schedule).assert()
    };
    verify(&schedule)
        .success()
        .stdout("feasible: makespan 86\n");
    for (row, altered, reason) in [
        ("\n92,86,86", "\n92,85,85", "predecessor `91`"),
        ("\n2,13,20", "\n2,0,7", "resource"),
        ("\n3,0,5", "\n3,0,4", "duration"),
        ("\n3,0,5", "", "missing"),
    ] {
        let verdict = printed(&verify(&schedule.replace(row, altered)).code(1));
        assert!(verdict.contains(reason), "{verdict}");
    }
}

#[test]
fn every_general_file_is_read_and_nothing_contradicts_the_published_values() {
    let sets = fs::read_dir(data("general"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let sets: Vec<_> = sets.filter(|path| path.is_dir()).collect();
    assert!(!sets.is_empty());
    for set in sets {
        let mut command = picoplan("bench --format json --schedules 200 --best-known");
        let run = command
            .arg(data("general/best-known.csv"))
            .arg(&set)
            .assert()
            .success();
        let report: Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
        let instances = report["instances"].as_array().unwrap();
        assert_eq!(instances.len(), fs::read_dir(&set).unwrap().count());
        for instance in instances {
            assert!(instance["contradiction"].is_null(), "{instance}");
        }
    }
}

#[test]
fn the_tightest_feasible_files_with_maximal_lags_get_a_schedule() {
    let files = [3, 4, 8, 63].map(|number| data(&format!("general/max-ubo200/psp{number}.sch")));
    for row in bench("--schedules 100000", &files) {
        assert!(row.makespan.is_some(), "{row:?}");
    }
}

#[test]
fn the_paper_s_nine_values_are_reached() {
    let values: Vec<(String, String, u64)> = table(PAPER_VALUES);
    assert_eq!(values.len(), 9);
    for (set, file, value) in values {
        // Seeds 1 to 20,000, in blocks, since most values are reached early.
        let mut bests = (1..=20_000).step_by(250).map(|seed| {
            let flags = format!("--algorithm paper --seed {seed} --seeds 250");
            bench(&flags, &[data(&set).join(&file)])[0]
                .makespan
                .unwrap()
        });
        assert!(bests.any(|best| best <= value), "{file}");
    }
}
