//! What the readers make of files. `convert` to JSON shows the plan that they read.

mod benchmarks;
mod columns;
mod links;
mod portfolio;
mod project_file;
mod refusals;
mod saving;
mod schedules;
mod table;
pub mod workbook;

use std::{fs, path::Path};

use serde_json::Value;

use crate::work_dir::WorkDir;

pub fn fixture(name: &str) -> Vec<u8> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures");
    fs::read(fixtures.join(name)).unwrap()
}

pub fn fixture_text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

/// A folder that holds `file` as `plan`: no extension gives the format away.
pub fn dir_with(file: impl AsRef<[u8]>) -> WorkDir {
    let dir = WorkDir::new();
    dir.write("plan", file);
    dir
}

/// The plan in `file` without its title, and the warnings. The note on what was understood is left
/// out, and so is the warning about a table without links, which many of these small tables are.
#[track_caller]
pub fn read_with(file: impl AsRef<[u8]>, flags: &str) -> (Value, String) {
    let printed = dir_with(file).run(&format!("convert plan --to json {flags}"));
    let mut plan = printed.json();
    plan.as_object_mut().unwrap().remove("title");
    let is_routine = |line: &&str| {
        line.starts_with("note: ")
            || line.contains("no link was read")
            || line.contains("links need a column")
            || line.trim() == "|"
    };
    let warnings: Vec<_> = printed
        .err
        .lines()
        .filter(|line| !is_routine(line))
        .collect();
    (plan, warnings.join("\n"))
}

/// The plan in a file that deserves no warning.
#[track_caller]
pub fn read(file: impl AsRef<[u8]>) -> Value {
    let (plan, warnings) = read_with(file, "");
    assert_eq!(warnings, "");
    plan
}

/// One key of each activity.
pub fn each(plan: &Value, key: &str) -> Value {
    let activities = plan["activities"].as_array().unwrap();
    activities
        .iter()
        .map(|activity| activity[key].clone())
        .collect()
}

/// The error's first line must give `cause`. Returns the whole error.
#[track_caller]
pub fn refused(file: impl AsRef<[u8]>, cause: &str) -> String {
    let error = dir_with(file).ends(2, "solve plan").err;
    let mut titles = error.lines().filter(|line| line.starts_with("error: "));
    assert!(
        titles.any(|title| title.contains(cause)),
        "{cause}\n{error}"
    );
    error
}

/// The error must also point at this line.
#[track_caller]
pub fn refused_at(file: impl AsRef<[u8]>, line: usize, cause: &str) {
    let error = refused(file, cause);
    assert!(error.contains(&format!(":{line}:")), "line {line}\n{error}");
}
