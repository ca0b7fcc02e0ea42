//! Small plans with known answers: `fixtures/cases/expected.csv` lists them.

use crate::formats::fixture;
use crate::work_dir::WorkDir;

#[test]
fn each_case_gives_its_expected_value() {
    let (dir, expected) = (WorkDir::new(), fixture("cases/expected.csv"));
    let mut table = csv::Reader::from_reader(&expected[..]);
    let cases: Vec<[String; 4]> = table.deserialize().map(Result::unwrap).collect();
    assert_eq!(cases.len(), 17);
    for [file, flags, expected, point] in cases {
        dir.write("plan", fixture(&format!("cases/{file}")));
        let solve = format!("solve plan {flags}");
        match expected.split_once('=').unwrap() {
            ("error", word) => {
                let error = dir.ends(2, &solve).err;
                // The quoted line would hold the word in any case.
                assert!(
                    error
                        .lines()
                        .any(|line| line.starts_with("error") && line.contains(word)),
                    "{point}: {error}"
                );
            }
            (field, value) => {
                let result = dir.json(&format!("{solve} --schedules 500"));
                assert_eq!(result[field].to_string(), value, "{file}: {point}");
            }
        }
    }
}

#[test]
fn each_case_of_the_model_gives_its_expected_value_and_verifies() {
    let (dir, expected) = (WorkDir::with_model_cases(), fixture("model/expected.csv"));
    let mut table = csv::Reader::from_reader(&expected[..]);
    let cases: Vec<[String; 4]> = table.deserialize().map(Result::unwrap).collect();
    assert_eq!(cases.len(), 14);
    for [file, flags, expected, point] in cases {
        let solve = format!("solve {file} {flags} --format json");
        match expected.split_once('=').unwrap() {
            ("infeasible", id) => {
                let result = dir.ends(1, &solve).json();
                assert_eq!(result["status"], "infeasible", "{point}");
                let conflict = result["conflict"].as_array().unwrap();
                let names =
                    |entry: &serde_json::Value| entry["id"] == id || entry["resource"] == id;
                assert!(conflict.iter().any(names), "{result}");
            }
            (field, value) => {
                let printed = dir.run(&solve);
                assert_eq!(
                    printed.json()[field].to_string().trim_matches('"'),
                    value,
                    "{file}: {point}"
                );
                dir.write("result.json", printed.out);
                dir.run(&format!("verify {file} result.json {flags}"));
            }
        }
    }
}

#[test]
fn errors_use_the_users_names_and_lines() {
    let dir = WorkDir::new();
    for (file, causes) in [
        (
            "cycle.csv",
            ["`cut` -> `weld` -> `paint` -> `cut`", "cycle.csv:4"],
        ),
        ("site-duplicate-id.csv", ["8 | 6,Café roof", "9 | 6,Wiring"]),
        (
            "site-over-capacity.csv",
            ["`Frame`) needs 2 of resource `crane`", "7 | 5,Frame"],
        ),
        (
            "site-unknown-predecessor.csv",
            ["`Handover`", "predecessor.csv:11:20"],
        ),
    ] {
        dir.write(file, fixture(&format!("cases/{file}")));
        for cause in causes {
            dir.refuses(&format!("solve {file}"), cause);
        }
    }
}

#[test]
fn every_example_solves_without_a_warning() {
    let dir = WorkDir::new();
    for name in [
        "house.csv",
        "shop-fit.csv",
        "workshop.toml",
        "bakery.csv",
        "five-projects.toml",
        "plan.sm",
        "small.rcp",
    ] {
        dir.write(name, fixture(&format!("../../examples/{name}")));
        let solve = format!("solve {name} --schedules 200 --output result.json");
        assert!(!dir.run(&solve).err.contains("warning"), "{name}");
        dir.run(&format!("verify {name} result.json"));
    }
}
