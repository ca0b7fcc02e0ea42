//! PSPLIB, Patterson and MPLIB files.

use serde_json::json;

use super::{dir_with, each, fixture_text, read, read_with, refused, refused_at};

#[test]
fn a_psplib_file_keeps_its_release_date() {
    let text = fixture_text("formats/release.sm");
    let plan = read(&text);
    assert_eq!(
        each(&plan, "predecessors"),
        json!([null, ["1"], ["1"], ["2", "3"]])
    );
    assert_eq!(plan["resources"][1], json!({"name": "R2", "capacity": 12}));
    assert_eq!(
        dir_with(text).json("solve plan --schedules 50")["makespan"],
        5 + 3 + 4
    );
}

#[test]
fn an_mplib_file_has_releases_and_links_across_projects() {
    let plan = read(fixture_text("formats/two-projects.rcmp"));
    assert_eq!(
        each(&plan, "id"),
        json!(["1:1", "1:2", "1:3", "2:1", "2:2"])
    );
    assert_eq!(each(&plan, "project"), json!(["1", "1", "1", "2", "2"]));
    assert_eq!(each(&plan, "release"), json!([null, null, null, 1, 1]));
    assert_eq!(plan["activities"][4]["predecessors"], json!(["1:2"]));
    assert_eq!(
        each(&read("1\n1\n2\n1 0\n1\n7 2 0\n"), "id"),
        json!(["1:1"])
    );
}

#[test]
fn lines_mean_nothing_in_a_patterson_file() {
    let text = fixture_text("cases/milestone-with-demand.rcp");
    assert_eq!(read(text.replace(' ', "\n")), read(&text));
    assert_eq!(read(text.replace('\n', " ")), read(&text));
}

#[test]
fn a_file_is_never_whole_before_its_last_number() {
    for (name, tail) in [
        ("cases/milestone-with-demand.rcp", "\n"),
        ("formats/two-projects.rcmp", "\n"),
        ("formats/release.sm", &format!("{}\n", "*".repeat(72))),
    ] {
        let text = fixture_text(name);
        let needed = text.strip_suffix(tail).unwrap().len();
        // Each of the last cuts, where a reader is most easily fooled, and some of the others.
        for length in (1..needed).filter(|length| needed - length < 24 || length % 37 == 0) {
            refused_at(
                &text[..length],
                text[..length].trim_end().lines().count(),
                "",
            );
        }
    }
}

#[test]
fn a_last_successor_that_may_be_cut_gets_a_warning() {
    let text = format!("12 0\n{}1 1 1", "1 0\n".repeat(11));
    assert!(read_with(&text, "").1.contains("may be cut off"));
    read(text + "\n");
}

#[test]
fn other_problem_classes_are_refused_by_name() {
    let text = fixture_text("formats/release.sm");
    refused_at(text.replace(":  1\n", ":  2\n"), 5, "several projects");
    refused_at(
        "1\t1\t0\t0\n0\t2\t1\t1\t[0]\n1\t1\t1\t2\t[-3]\n",
        2,
        "multi-mode ProGen/max files are not supported",
    );
}

#[test]
fn a_broken_file_gets_its_line_and_cause() {
    let text = fixture_text("formats/release.sm");
    refused_at(
        text.replace("2   3\n", "2   9\n"),
        19,
        "unknown successor 9",
    );
    refused_at(text.replace("2   3\n", "2   3   4\n"), 19, "unexpected `4`");
    refused_at(
        text.replace("3       2    1", "3       2"),
        28,
        "demand of activity 2 for R2",
    );
    refused_at(
        text.replace("  3      1     4", "  2      1     4"),
        29,
        "job 2 has two rows",
    );
    refused_at("2 1\n4\n1 1 1 2\nx 1 0\n", 4, "`x` is not a number");
    refused_at("2 1\n4\n1 1 1 2\n-1 1 0\n", 4, "`-1` is negative");
    refused_at(
        "1 1\n4\n1 1 0\n1 1 0\n",
        4,
        "unexpected `1` after the last activity",
    );
    refused_at("1\n0\n1 0\n1 1 1:2\n", 4, "unknown successor `1:2`");
    assert!(refused("2x 1\n4\n1 1 1 2\n1 1 0\n", "").contains("taken for a title"));
    refused("2 0\n1 1 2\n1 1 1\n", "cycle: `1` -> `2` -> `1`");
}
