//! Summary rows and their links.

use super::starts;
use crate::work_dir::WorkDir;

#[test]
fn each_sign_of_an_outline_binds_all_tasks() {
    let dir = WorkDir::new();
    for (heading, cells) in [
        ("outline level", "1 1 2 2 1"),
        ("wbs", "1 2 2.1 2.2 3"),
        ("parent", "- - s s -"),
    ] {
        let rows = ["p,4,", "s,,p", "a,3,", "b,2,", "z,1,s"]
            .iter()
            .zip(cells.split(' '));
        let rows: String = rows.map(|(row, cell)| format!("{row},{cell}\n")).collect();
        dir.write(
            "plan",
            format!("id,duration,predecessors,{heading}\n{rows}"),
        );
        let result = dir.json("solve plan");
        assert_eq!(starts(&result), "0 4 4 7", "{heading}");
        assert_eq!(result["activities"][1]["parent"], "s");
        assert_eq!(
            result["summaries"],
            serde_json::json!([{ "id": "s", "start": 4, "finish": 7 }])
        );
    }
}

#[test]
fn a_summary_row_starts_with_its_first_task_and_finishes_with_its_last() {
    let dir = WorkDir::new();
    dir.write(
        "plan",
        "id,duration,predecessors,parent\nlong,9,,\ns,,longFF,\na,3,,s\nb,2,a,s\nz,1,sSS+1,\n",
    );
    assert_eq!(starts(&dir.json("solve plan")), "0 0 7 1");
}

/// Two summary rows of `count` tasks each. The second follows the first after a lag of 2.
fn two_phases(count: usize) -> String {
    let tasks = |phase: &str| {
        String::from_iter((0..count).map(|n| format!("{phase}{n},{},,{phase}\n", 1 + n % 3)))
    };
    format!(
        "id,duration,predecessors,parent\na,,,\n{}b,,aFS+2,\n{}",
        tasks("a"),
        tasks("b")
    )
}

#[test]
fn large_summary_rows_need_no_link_for_each_pair() {
    let dir = WorkDir::new();
    dir.write("plan", two_phases(600));
    let result = dir.json("solve plan --schedules 2");
    assert_eq!(result["makespan"], 8);
    assert_eq!(result["activities"].as_array().unwrap().len(), 1_200);
}

#[test]
fn junctions_stay_out_of_sight_in_every_command() {
    let dir = WorkDir::new();
    dir.write("plan", two_phases(6));
    let table = dir.run("solve plan --gantt chart.svg").out;
    assert!(!(table + &dir.read("chart.svg")).contains("the finish of"));
    dir.run("solve plan --output result.csv");
    dir.run("verify plan result.csv");
    dir.write(
        "early.csv",
        dir.read("result.csv").replace("b0,5,6", "b0,4,5"),
    );
    assert!(dir.ends(1, "verify plan early.csv").out.contains("`b0`"));
    // The lag counts from the end of the first phase, and not from now.
    for now in [2, 4, 6] {
        let again = dir.json(&format!("solve plan --from result.csv --now {now}"));
        assert_eq!(
            (&again["makespan"], &again["moved"]),
            (&8.into(), &serde_json::json!([])),
            "{now}"
        );
    }
    assert!(dir.run("convert plan --to csv").out.contains("b,,aFS+2"));
}

#[test]
fn an_outline_that_cannot_hold_is_refused() {
    let dir = WorkDir::new();
    for (rows, cause) in [
        (
            "s,,,\na,1,s,s\n",
            "ties a summary row to one of its own tasks",
        ),
        ("s,1,,a\na,1,,s\n", "is a part of itself"),
        ("p,1,,\ns,,pFS+0..1,\na,1,,s\n", "has a maximal lag"),
    ] {
        dir.write("plan", format!("id,duration,predecessors,parent\n{rows}"));
        dir.refuses("solve plan", cause);
    }
}

#[test]
fn rows_without_a_time_head_the_rows_below() {
    let dir = WorkDir::new();
    for table in [
        "task,duration,after\nPlan,,\nsketch,2,\ncost,3,\nBuild,,\nsaw,1,Plan\n",
        "id,duration,after\nA,,\nA1,2,\nA2,3,\nB,1,A\n",
    ] {
        dir.write("plan", table);
        assert_eq!(starts(&dir.json("solve plan")), "0 0 3", "{table}");
    }
    dir.write("plan", "task,duration\nsketch,2\ncost,\nsaw,1\n");
    dir.refuses("solve plan", "`cost` has no duration");
}

#[test]
fn indents_under_a_shorter_row_are_no_outline() {
    let dir = WorkDir::new();
    dir.write(
        "plan",
        "id,name,duration,after\na,Plan,2,\nb,  Code,5,\nc,Ship,1,a\n",
    );
    let printed = dir.run("solve plan --format json");
    assert_eq!(starts(&printed.json()), "0 0 2");
    assert!(printed.err.contains("the indents are passed over"));
}

#[test]
fn tabs_and_numbered_ids_show_an_outline() {
    let dir = WorkDir::new();
    for table in [
        "id,name,duration,after\np,Permit,4,\ns,Walls,3,p\na,\tSand,3,\nb,\tPrime,2,\n",
        "id,duration,after\n1,4,\n2,3,1\n2.1,3,\n2.2,2,\n",
    ] {
        dir.write("plan", table);
        assert_eq!(starts(&dir.json("solve plan")), "0 4 4", "{table}");
    }
    assert_eq!(starts(&dir.json("solve plan --column id=id")), "0 4 0 0");
}
