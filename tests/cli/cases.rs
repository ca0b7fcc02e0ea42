//! Small plans with known answers: `fixtures/cases/expected.csv` lists them.

use crate::desk::Desk;
use crate::formats::fixture;

#[test]
fn each_case_gives_its_expected_value() {
    let (desk, expected) = (Desk::new(), fixture("cases/expected.csv"));
    let mut table = csv::Reader::from_reader(&expected[..]);
    let cases: Vec<[String; 4]> = table.deserialize().map(Result::unwrap).collect();
    assert_eq!(cases.len(), 17);
    for [file, flags, expected, point] in cases {
        desk.write("plan", fixture(&format!("cases/{file}")));
        let solve = format!("solve plan {flags}");
        match expected.split_once('=').unwrap() {
            ("error", word) => {
                let error = desk.ends(2, &solve).err;
                // The quoted line would hold the word in any case.
                assert!(
                    error.lines().next().unwrap().contains(word),
                    "{point}: {error}"
                );
            }
            (field, value) => {
                let result = desk.json(&format!("{solve} --schedules 500"));
                assert_eq!(result[field].to_string(), value, "{file}: {point}");
            }
        }
    }
}

#[test]
fn errors_use_the_users_names_and_lines() {
    let desk = Desk::new();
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
        desk.write(file, fixture(&format!("cases/{file}")));
        for cause in causes {
            desk.refuses(&format!("solve {file}"), cause);
        }
    }
}

#[test]
fn every_example_solves_without_a_warning() {
    let desk = Desk::new();
    for name in [
        "house.csv",
        "workshop.toml",
        "five-projects.toml",
        "plan.sm",
        "small.rcp",
    ] {
        desk.write(name, fixture(&format!("../../examples/{name}")));
        let solve = format!("solve {name} --schedules 200 --output result.json");
        assert!(!desk.run(&solve).err.contains("warning"), "{name}");
        desk.run(&format!("verify {name} result.json"));
    }
}
