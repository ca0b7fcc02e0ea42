//! `verify`, and the stored result format.

use serde_json::json;

use crate::work_dir::{SMALL, WorkDir};

/// A result as the first version of the format has it. It must stay readable, so never edit it.
const FORMAT_1: &str = include_str!("../fixtures/results/format-1.json");

#[test]
fn accepts_what_solve_writes() {
    let dir = WorkDir::new();
    let problem = "hard.csv small.csv --outage w=5@2.5..9 --weight 2=1.5";
    let result = dir.json(&format!("solve {problem} --schedules 20"));
    let (makespan, objective) = (&result["makespan"], &result["objective"]);
    for file in ["r.json", "r.csv"] {
        dir.run(&format!("solve {problem} --schedules 20 --output {file}"));
        let verdict = dir.run(&format!("verify {problem} {file}")).out;
        assert_eq!(
            verdict,
            format!("feasible: makespan {makespan}, objective {objective}\n")
        );
    }
}

#[test]
fn names_every_broken_constraint() {
    let dir = WorkDir::new();
    dir.write("s.csv", "id,start,finish\na,0,3\nb,2,6\nc,5,8\n");
    let verdict = dir.ends(1, "verify small.csv s.csv").out;
    let lines: Vec<_> = verdict.lines().collect();
    assert_eq!(lines[0], "infeasible: 3 violations");
    for (line, words) in lines[1..].iter().zip([
        ["Bolt", "duration"],
        ["Bolt", "Lift panels"],
        ["crane", "Lift beams"],
    ]) {
        assert!(words.iter().all(|word| line.contains(word)), "{line}");
    }
    let verdict = dir.ends(1, "verify small.csv s.csv --format json").json();
    assert_eq!(verdict["feasible"], false);
    assert_eq!(verdict["violations"][2], lines[3].trim());
}

#[test]
fn each_activity_needs_one_start() {
    let dir = WorkDir::new();
    for (rows, cause) in [
        ("a,0\nb,3\n", "missing"),
        ("a,0\nb,3\nc,7\nd,0\n", "unknown"),
        ("a,0\nb,3\nc,7\nc,8\n", "duplicate"),
        ("a,-3\nb,3\nc,7\n", "negative"),
    ] {
        dir.write("s.csv", format!("id,start\n{rows}"));
        assert!(dir.ends(1, "verify small.csv s.csv").out.contains(cause));
    }
}

#[test]
fn flags_change_the_problem_as_they_do_for_solve() {
    let dir = WorkDir::new();
    dir.write("s.csv", "id,start\na,0\nb,0\nc,4\n");
    dir.ends(1, "verify small.csv s.csv");
    let wider = "verify small.csv s.csv --capacity crane=2";
    assert_eq!(dir.run(wider).out, "feasible: makespan 6\n");
    dir.run(&format!("{wider} --outage crane=1@3..9"));
    dir.ends(1, &format!("{wider} --outage crane=1@2..9"));
}

#[test]
fn a_misstated_makespan_is_noticed() {
    let dir = WorkDir::new();
    dir.write(
        "r.json",
        FORMAT_1.replace("\"makespan\": 9", "\"makespan\": 8"),
    );
    let printed = dir.run("verify small.csv r.json");
    assert_eq!(printed.out, "feasible: makespan 9\n");
    assert!(printed.err.contains("states a makespan of 8"));
}

#[test]
fn a_broken_plan_is_bad_input_and_no_verdict() {
    let dir = WorkDir::new();
    dir.write("r.json", FORMAT_1);
    dir.write("loop.csv", SMALL.replace("3,,1", "3,c,1"));
    dir.refuses("verify loop.csv r.json", "cycle");
    dir.refuses("verify small.csv", "a plan and a schedule");
    dir.refuses("verify small.csv absent.json", "absent.json");
}

#[test]
fn the_first_format_is_still_read_and_written() {
    let dir = WorkDir::new();
    dir.write("r.json", FORMAT_1);
    assert_eq!(
        dir.run("verify small.csv r.json").out,
        "feasible: makespan 9\n"
    );

    let stored: serde_json::Value = serde_json::from_str(FORMAT_1).unwrap();
    let mut again = dir.json("solve small.csv --from r.json --now 1");
    let running = again["activities"][0].as_object_mut().unwrap();
    assert_eq!(running.remove("state").unwrap(), "running");
    assert_eq!(again["activities"], stored["activities"]);
    assert_eq!(again["moved"], json!([]));
    for field in stored.as_object().unwrap().keys() {
        assert!(again.get(field).is_some(), "{field} is gone");
    }
}
