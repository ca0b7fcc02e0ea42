//! The project file in TOML and JSON.

use serde_json::json;

use super::{dir_with, each, fixture_text, read, read_with, refused, refused_at};

#[test]
fn version_1_is_still_read_and_written() {
    let (toml, json) = (
        fixture_text("formats/version-1.toml"),
        fixture_text("formats/version-1.json"),
    );
    assert_eq!(dir_with(&toml).run("convert plan --to json").out, json);
    let dir = dir_with(json);
    assert_eq!(
        dir.run("convert plan --to toml").out,
        toml.split_once('\n').unwrap().1
    );
    // A ends at 6.5. b1 waits for the whole rig until 5, so B ends at 9.
    let result = dir.json("solve plan --schedules 50");
    assert_eq!(result["objective"], 6.5 + 2.5 * 9.0 + 0.5 * 9.0);
}

#[test]
fn a_misspelt_key_is_an_error_at_every_depth() {
    for name in ["formats/version-1.toml", "formats/version-1.json"] {
        let text = fixture_text(name);
        for key in ["time_unit", "capacity", "until", "fixed_start", "lag"] {
            let line = 1 + text.lines().position(|line| line.contains(key)).unwrap();
            refused_at(text.replacen(key, "oops", 1), line, "unknown key `oops`");
        }
    }
}

#[test]
fn another_version_is_refused_before_its_keys_are() {
    refused_at(
        "# Later\nformat = 3\ncalendars = []\n",
        2,
        "format version 3, which is newer",
    );
    refused_at(
        r#"{"format": 3, "activities": 7}"#,
        1,
        "format version 3, which is newer",
    );
    refused("format = 0\nactivities = []\n", "unknown format version 0");
    refused("activities = []\n", "missing key `format`");
}

#[test]
fn faults_are_named_with_their_entry() {
    let text = fixture_text("formats/version-1.toml");
    for (right, wrong, line, cause) in [
        ("{ rig = 1 }", "{ rug = 1 }", 31, "unknown resource `rug`"),
        (
            "resource = \"rig\"",
            "resource = \"rug\"",
            18,
            "unknown resource `rug`",
        ),
        ("until = 4.5", "until = 3", 18, "must end after it starts"),
        (
            "project = \"B\"",
            "project = \"C\"",
            48,
            "unknown project `C`",
        ),
        ("project = \"B\"\n", "", 48, "`b1` names no project"),
        ("name = \"B\"", "name = \"A\"", 27, "two projects named `A`"),
        ("[\"a1\"]", "[\"a0\"]", 40, "unknown predecessor `a0`"),
        (
            "id = \"b2\"",
            "id = \"a2\"",
            40,
            "duplicate id `a2`, on line 40 and on line 56",
        ),
        ("\"SF\"", "\"XY\"", 59, "unknown kind `XY`"),
        ("duration = 5", "duration = nan", 34, "not a number"),
        ("duration = 5", "duration = -5", 31, "is negative"),
    ] {
        refused_at(text.replacen(right, wrong, 1), line, cause);
    }
}

#[test]
fn json_loses_no_repeated_key_and_no_end() {
    let text = fixture_text("formats/version-1.json");
    refused(
        text.replace(r#""rig": 2"#, r#""rig": 2, "rig": 1"#),
        "resource `rig` twice",
    );
    refused(
        text.replace(r#""now": 1"#, r#""now": 1, "now": 2"#),
        "duplicate key `now`",
    );
    refused(&text[..text.len() - 3], "cut off");
}

#[test]
fn weights_select_the_weighted_objective_and_flags_go_first() {
    let text = "format = 1\nprojects = [{ name = 7, weight = 2 }]\nactivities = [{ id = 1, duration = 2 }]\n";
    let plan = read(text);
    assert_eq!(
        (&plan["objective"], each(&plan, "id")),
        (&json!("weighted"), json!(["1"]))
    );
    assert_eq!(
        read_with(text, "--objective makespan").0["objective"],
        "makespan"
    );
    assert_eq!(
        read_with(text, "--weight 7=0.25").0["projects"][0]["weight"],
        0.25
    );
}

#[test]
fn the_manuals_samples_are_plans() {
    let manual = fixture_text("../../docs/formats.md");
    for (fence, makespan) in [("```csv\n", 6), ("```toml\n", 7)] {
        let (sample, _) = manual
            .split_once(fence)
            .unwrap()
            .1
            .split_once("```")
            .unwrap();
        assert_eq!(
            dir_with(sample).json("solve plan --schedules 50")["makespan"],
            makespan
        );
    }
}

#[test]
fn a_number_in_json_is_not_rounded_to_a_float() {
    let file = r#"{"format": 1, "activities": [{"id": 1, "duration": 1.00000000000000001}]}"#;
    refused(file, "decimal places");
}

#[test]
fn a_fraction_is_no_id() {
    let file = r#"{"format": 1, "activities": [{"id": 1.5, "duration": 1}]}"#;
    refused_at(file, 1, "a whole number or stand in quotes");
}
