//! `solve`: its reports, and the files that it writes.

use std::fs::File;

use serde_json::json;

use crate::work_dir::{Printed, SMALL, WorkDir};

const TWO_PROJECTS: &str = "\
id,project,duration,rig
capacity,,,1
a,A,1.5,1
b,B,2,1
";

/// A row of `--convergence`.
#[derive(serde::Deserialize)]
struct Point {
    schedules: u64,
    best: u64,
    mean: Option<f64>,
    lower_bound: u64,
}

#[test]
fn the_result_has_the_promised_fields() {
    let result = WorkDir::new().json("solve small.csv --seed 7");
    for (field, value) in [
        ("format", json!(1)),
        ("makespan", json!(9)),
        ("objective", json!(9)),
        ("critical_path", json!(6)),
        ("algorithm", json!("default")),
        ("seed", json!(7)),
        ("bottleneck", json!("crane")),
    ] {
        assert_eq!(result[field], value, "{field}");
    }
    assert_eq!(result["status"] == "optimal", result["lower_bound"] == 9);
    assert_eq!(result["digest"].as_str().unwrap().len(), 8);
    let last = json!({"id": "c", "start": 7, "finish": 9, "name": "Bolt"});
    assert_eq!(result["activities"].as_array().unwrap()[2..], [last]);
}

#[test]
fn a_call_gives_the_same_bytes_and_another_seed_does_not() {
    let dir = WorkDir::new();
    let line = "solve hard.csv --schedules 300 --format json";
    assert_eq!(dir.run(line), dir.run(line));
    let other = dir.run(&format!("{line} --seed 2")).json();
    assert_ne!(other["digest"], dir.run(line).json()["digest"]);
    assert_eq!(other["status"], "feasible");
}

#[test]
fn a_met_bound_is_optimal_and_ends_the_search() {
    let result = WorkDir::new().json("solve small.csv --capacity crane=2 --schedules 1000");
    assert_eq!(result["status"], "optimal");
    assert_eq!(result["schedules"], 1);
}

#[test]
fn decimal_times_and_weights_stay_exact() {
    let dir = WorkDir::new();
    dir.write("two.csv", TWO_PROJECTS);
    let line = "solve two.csv --weight A=0.1 --weight B=0.7 --makespan-weight 0.01";
    let printed = dir.run(&format!("{line} --format json"));
    for exact in [
        "\"objective\": 1.785,",
        "\"makespan\": 3.5,",
        "\"start\": 2,",
    ] {
        assert!(printed.out.contains(exact), "{exact}");
    }
    let a = json!({"name": "A", "weight": 0.1, "finish": 3.5, "critical_path": 1.5, "delay": 2});
    assert_eq!(printed.json()["projects"][0], a);
    let table = dir.run(line).out;
    assert!(
        table.contains("A           3.5            1.5      2     0.1"),
        "{table}"
    );
    assert!(table.contains("objective      1.785 (weighted)"), "{table}");
}

#[test]
fn the_table_ends_with_a_summary() {
    let table = WorkDir::new().run("solve small.csv --algorithm paper").out;
    for line in [
        "makespan       9",
        "critical path  6",
        "bottleneck     crane (78% used)",
        "search         paper algorithm, seed 1, 258 schedules",
    ] {
        assert!(table.lines().any(|shown| shown == line), "{table}");
    }
}

#[test]
fn csv_keeps_names_as_text() {
    let dir = WorkDir::new();
    dir.write("odd.csv", "id,name,duration\n1,\"=A1,2\",2.5\n");
    let csv = dir.run("solve odd.csv --format csv").out;
    assert_eq!(csv, "id,start,finish,name,project\n1,0,2.5,\"'=A1,2\",\n");
}

#[test]
fn a_dash_reads_standard_input() {
    let dir = WorkDir::new();
    let mut command = dir.command("solve - --format json");
    command.stdin(File::open(dir.path("small.csv")).unwrap());
    let piped = Printed::new(0, command.output().unwrap());
    assert_eq!(piped.json(), dir.json("solve small.csv"));
}

#[test]
fn the_extension_picks_the_format_unless_a_flag_does() {
    let dir = WorkDir::new();
    for (flags, file, format) in [
        ("", "r.json", "json"),
        ("", "r.CSV", "csv"),
        ("", "r.txt", "table"),
        ("--format csv", "r.json", "csv"),
    ] {
        let printed = dir.run(&format!("solve small.csv {flags} --output {file}"));
        assert_eq!(printed.out, "");
        let expected = dir.run(&format!("solve small.csv --format {format}")).out;
        assert_eq!(dir.read(file), expected);
    }
}

#[test]
fn outputs_are_checked_before_the_search() {
    let dir = WorkDir::new();
    dir.run("solve hard.csv --schedules 1 --output old.json");
    for (flags, cause) in [
        ("--output missing/r.json", "folder does not exist"),
        ("--gantt missing/g.svg", "folder does not exist"),
        ("--output ./hard.csv", "overwrite an input"),
        ("--convergence hard.csv", "overwrite an input"),
        ("--from old.json --output old.json", "overwrite an input"),
        ("--output r.xlsx", ".xlsx"),
        ("--gantt g.png", "must end in .svg"),
        ("--gantt g.svg --convergence ./g.svg", "two outputs"),
        ("--gantt -", "two outputs"),
    ] {
        // This search would never end.
        dir.refuses(&format!("solve hard.csv --time-limit 1e9 {flags}"), cause);
    }
}

#[test]
fn plots_change_no_result() {
    let dir = WorkDir::new();
    dir.write("known.csv", "instance,best_known\nhard.csv,90\n");
    let line = "solve hard.csv --schedules 2500 --islands 2 --format json";
    let plots = "--gantt g.svg --convergence c.svg --best-known known.csv";
    assert_eq!(dir.run(&format!("{line} {plots}")), dir.run(line));
    roxmltree::Document::parse(&dir.read("g.svg")).unwrap();
    let plot = dir.read("c.svg");
    assert!(plot.contains("best known") && plot.contains("stroke-dasharray"));
}

#[test]
fn convergence_follows_the_run_in_a_bounded_number_of_rows() {
    let dir = WorkDir::new();
    for algorithm in ["default", "paper"] {
        let flags = format!("--algorithm {algorithm} --schedules 5001 --convergence c.csv");
        let result = dir.json(&format!("solve hard.csv {flags}"));
        let mut reader = csv::Reader::from_path(dir.path("c.csv")).unwrap();
        let rows: Vec<Point> = reader.deserialize().map(Result::unwrap).collect();
        assert!((500..=1_000).contains(&rows.len()));
        assert!(rows.is_sorted_by(|a, b| a.schedules < b.schedules && a.best >= b.best));
        let (first, last) = (&rows[0], &rows[rows.len() - 1]);
        assert_eq!((first.schedules, last.schedules), (1, 5_001));
        assert!(first.best > last.best && result["objective"] == last.best);
        assert!(last.mean >= Some(last.lower_bound as f64));
        assert_eq!(result["lower_bound"], last.lower_bound);
    }
}

#[test]
fn planning_again_reports_what_changed() {
    let dir = WorkDir::new();
    dir.write("old.csv", "id,start,finish\na,0,3\nb,3,7\nc,7,9\nz,0,1\n");
    dir.write(
        "new.csv",
        SMALL.replace("beams,3", "beams,4") + "d,Sweep,1,c,0\n",
    );
    let line = "solve new.csv --from old.csv --now 1";
    let result = dir.json(line);
    let cause = json!({"kind": "overrun", "id": "a", "text": "`a` overruns"});
    let moved = json!([
        {"id": "b", "from": 3, "to": 4, "cause": cause},
        {"id": "c", "from": 7, "to": 8, "cause": cause},
    ]);
    assert_eq!(result["moved"], moved);
    assert_eq!(result["resized"], json!([{"id": "a", "from": 3, "to": 4}]));
    assert_eq!([&result["added"][0], &result["removed"][0]], ["d", "z"]);
    let table = dir.run(line).out;
    assert!(
        table.contains("moved     b      3   4  Lift panels"),
        "{table}"
    );
    assert!(
        table.contains("moved          2 of 4 activities"),
        "{table}"
    );
}

#[test]
fn a_fixed_start_that_no_schedule_meets_is_said_plainly() {
    let dir = WorkDir::new();
    let plan = r#"
        format = 1
        resources = [{ name = "crane", capacity = 1 }]
        activities = [
          { id = "a", duration = 3, demands = { crane = 1 } },
          { id = "b", duration = 4, demands = { crane = 1 } },
          { id = "c", duration = 2, predecessors = ["a", "b"], fixed_start = 5 },
        ]"#;
    dir.write("fixed.toml", plan);
    let printed = dir.ends(1, "solve fixed.toml --schedules 50 --output r.json");
    assert!(
        printed.err.contains("`c` must start at 5"),
        "{}",
        printed.err
    );
    assert!(dir.read("r.json").contains(r#""status": "infeasible""#));
}

#[test]
fn a_narrow_terminal_loses_no_figure_of_the_summary() {
    let dir = WorkDir::new();
    let mut command = dir.command(&format!(
        "solve hard.csv --schedules 77 --seed {}",
        u64::MAX
    ));
    let table = Printed::new(0, command.env("COLUMNS", "40").output().unwrap()).out;
    assert!(
        table.lines().all(|line| line.chars().count() <= 40),
        "{table}"
    );
    let words = Vec::from_iter(table.split_whitespace()).join(" ");
    assert!(
        words.ends_with("seed 18446744073709551615, 77 schedules"),
        "{table}"
    );
}
