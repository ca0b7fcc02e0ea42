//! Runs the command lines of a file in `calls/`, and checks what each of them writes.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::compare::differences;

/// Runs every call, and fails with a list of all that differs from the release. The fields that
/// are named in `free` must keep their type, but may have another value.
pub fn replay(calls: &str, free: &[&str]) {
    let calls: Vec<_> = calls
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect();
    assert!(!calls.is_empty());
    let mut report = String::new();
    for call in calls {
        let faults = faults(call, free);
        if !faults.is_empty() {
            let first = faults[..faults.len().min(8)].join("\n    ");
            report += &format!("\n{call}\n    {first}\n    ({} in all)\n", faults.len());
        }
    }
    assert!(
        report.is_empty(),
        "these differ from the release:\n{report}"
    );
}

/// A call is an exit code and the arguments, with `<` and `>` as in a shell. It reads from `plans/`
/// and `recorded/`, and each file that it names under `out/` is checked.
fn faults(call: &str, free: &[&str]) -> Vec<String> {
    let folder = scratch_folder();
    let path = |name: &str| folder.path().join(name);
    let mut words = call.split_whitespace();
    let expected: i32 = words.next().unwrap().parse().unwrap();

    let mut command = Command::new(env!("CARGO_BIN_EXE_picoplan"));
    command.current_dir(&folder).stdin(Stdio::null());
    while let Some(word) = words.next() {
        match word {
            "<" => command.stdin(File::open(path(words.next().unwrap())).unwrap()),
            ">" => command.stdout(File::create(path(words.next().unwrap())).unwrap()),
            argument => command.arg(argument),
        };
    }
    let output = command.output().unwrap();
    if output.status.code() != Some(expected) {
        let message = String::from_utf8_lossy(&output.stderr);
        return vec![format!("{}\n{message}", output.status)];
    }

    let written = call
        .split_whitespace()
        .filter_map(|word| word.strip_prefix("out/"));
    written
        .flat_map(|name| faults_in_file(folder.path(), name, free))
        .collect()
}

/// A new folder with copies of `plans/` and `recorded/`, and an empty `out/`.
fn scratch_folder() -> TempDir {
    let scratch = TempDir::new().unwrap();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/release");
    fs::create_dir(scratch.path().join("out")).unwrap();
    for folder in ["plans", "recorded"] {
        let target = scratch.path().join(folder);
        fs::create_dir(&target).unwrap();
        for entry in fs::read_dir(source.join(folder)).unwrap() {
            let entry = entry.unwrap();
            fs::copy(entry.path(), target.join(entry.file_name())).unwrap();
        }
    }
    scratch
}

fn faults_in_file(folder: &Path, name: &str, free: &[&str]) -> Vec<String> {
    let Ok(text) = fs::read_to_string(folder.join("out").join(name)) else {
        return vec![format!("{name} was not written")];
    };
    let (_, extension) = name.rsplit_once('.').unwrap();
    // Charts and text are meant for people, so they have no recording.
    match extension {
        "svg" if is_svg(&text) => vec![],
        "txt" if !text.is_empty() => vec![],
        "svg" | "txt" => vec![format!("{name} is empty or malformed")],
        _ => {
            let recorded = fs::read_to_string(folder.join("recorded").join(name)).unwrap();
            let [released, today] = [recorded, text].map(|text| parse(&text, extension));
            differences(name, &released, &today, free)
        }
    }
}

fn is_svg(text: &str) -> bool {
    roxmltree::Document::parse(text).is_ok_and(|tree| tree.root_element().has_tag_name("svg"))
}

/// Reads any of the formats into one kind of tree, so that one comparison serves them all.
fn parse(text: &str, extension: &str) -> Value {
    match extension {
        "json" => serde_json::from_str(text).unwrap(),
        "toml" => toml::from_str(text).unwrap(),
        "csv" => parse_table(text, b','),
        "tsv" => parse_table(text, b'\t'),
        "rcp" => text.split_whitespace().collect(),
        _ => panic!("there is no reader for .{extension}"),
    }
}

/// Scripts find a column by its name or by its position, so the tree has both.
fn parse_table(text: &str, delimiter: u8) -> Value {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let header = reader.headers().unwrap().clone();
    let columns: Value = (header.iter().enumerate())
        .map(|(position, name)| (position.to_string(), name))
        .collect();
    let rows = reader.records().map(|row| {
        let row = row.unwrap();
        Value::from_iter(header.iter().zip(row.iter().map(parse_cell)))
    });
    Value::from_iter([("columns", columns), ("rows", rows.collect())])
}

fn parse_cell(cell: &str) -> Value {
    match cell.parse() {
        Ok(number) => Value::Number(number),
        Err(_) if cell.is_empty() => Value::Null,
        Err(_) => cell.into(),
    }
}
