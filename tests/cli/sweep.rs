//! `sweep`

use serde_json::{Value, json};

use crate::work_dir::WorkDir;

fn columns(report: &Value, keys: &[&str]) -> Value {
    let rows = report["settings"].as_array().unwrap().iter();
    rows.map(|row| Value::from_iter(keys.iter().map(|&key| row[key].clone())))
        .collect()
}

#[test]
fn every_combination_is_run() {
    let line = "sweep hard.csv --generations 2 --jumps 0..4:4 --micro-moves 1,7 --seeds 3";
    let report = WorkDir::new().json(line);
    let expected = json!([[0, 1, 3], [0, 7, 3], [4, 1, 3], [4, 7, 3]]);
    assert_eq!(
        columns(&report, &["jumps", "micro_moves", "runs"]),
        expected
    );
}

#[test]
fn population_times_generations_can_be_held() {
    let report =
        WorkDir::new().json("sweep hard.csv --population 5,8,10 --individuals 40 --seeds 1");
    let expected = json!([[5, 8], [8, 5], [10, 4]]);
    assert_eq!(columns(&report, &["population", "generations"]), expected);
}

#[test]
fn a_setting_gives_what_bench_gives_on_any_threads() {
    let dir = WorkDir::new();
    let flags = "hard.csv --algorithm paper --population 6 --elite 1 --jumps 2 --seed 3 --seeds 4";
    let swept = dir.json(&format!("sweep {flags} --threads 1"));
    assert_eq!(dir.json(&format!("sweep {flags} --threads 3")), swept);
    let row = &dir.json(&format!("bench {flags}"))["instances"][0];
    let expected = json!([[row["objective"], row["median"], row["mean"], row["worst"]]]);
    assert_eq!(
        columns(&swept, &["best", "median", "mean", "worst"]),
        expected
    );
}

#[test]
fn it_is_given_as_a_table_as_csv_and_as_a_plot() {
    let (dir, line) = (WorkDir::new(), "sweep small.csv --jumps 1,2 --seeds 2");
    let table = dir.run(&format!("{line} --plot p.svg")).out;
    assert!(
        table.starts_with("population  generations  jumps  "),
        "{table}"
    );
    assert_eq!(
        dir.run(&format!("{line} --format csv")).out.lines().count(),
        3
    );
    dir.run(&format!("{line} --output q.svg"));
    let plot = dir.read("p.svg");
    assert_eq!(plot, dir.read("q.svg"));
    roxmltree::Document::parse(&plot).unwrap();
    assert!(plot.contains("jumps 1") && plot.contains("jumps 2"));
}

#[test]
fn a_grid_that_cannot_be_run_is_refused() {
    let dir = WorkDir::new();
    for (flags, cause) in [
        ("--jumps 2..4", "jumps 4: 4 jumps"),
        ("--population 2,8 --elite 3", "with population 2"),
        ("--population 0", "population of 0"),
        ("--population 1025", "1024"),
        ("--jumps 5..1", "rising range"),
        (
            "--population 1..100 --generations 1..100",
            "too many settings",
        ),
        ("--individuals 40 --generations 5", "cannot be used with"),
        ("--individuals 7", "no generation"),
    ] {
        dir.refuses(&format!("sweep small.csv {flags}"), cause);
    }
}
