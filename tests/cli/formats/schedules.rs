//! Schedules as `verify` and `--from` read them.

use serde_json::json;

use super::{dir_with, each, workbook};
use crate::work_dir::{SMALL, WorkDir};

fn dir(schedule: impl AsRef<[u8]>) -> WorkDir {
    let dir = dir_with(SMALL);
    dir.write("old", schedule);
    dir
}

#[test]
fn a_schedule_is_as_tolerant_as_a_task_table_and_may_be_finer_than_its_plan() {
    for schedule in [
        "Week 12\r\n\r\nID;Start Time;End\r\nc;7,5;9,5\r\n a ;0;\r\nb;3,5;7,5\r\n".into(),
        r#"{"activities": [{"id": "a", "start": 0}, {"id": "b", "start": 3.5},
            {"id": "c", "start": 7.5}]}"#
            .into(),
        workbook::of_tables(&["id,start\na,0\nb,3.5\nc,7.5"]),
    ] {
        assert_eq!(dir(schedule).json("verify plan old")["makespan"], 9.5);
    }
}

#[test]
fn guarded_ids_come_back_as_they_were() {
    let dir = dir_with("id,duration,after\n=a,1,\n-b,2,=a\n@c,1,-b\n");
    dir.run("solve plan --output old.csv");
    assert!(dir.read("old.csv").contains("'=a"));
    assert_eq!(dir.json("verify plan old.csv")["makespan"], 4);
}

#[test]
fn a_start_out_of_range_is_a_fault_of_the_schedule() {
    for (start, cause) in [
        ("-1", "a negative time"),
        ("4000000000", "limit of the horizon"),
    ] {
        let verdict = dir(format!("id,start\na,{start}\nb,3\nc,7\n")).ends(1, "verify plan old");
        assert!(verdict.out.contains(cause), "{}", verdict.out);
    }
}

#[test]
fn an_unreadable_schedule_is_bad_input() {
    for (schedule, cause) in [
        ("id,begin at\na,0\n", "old is no schedule"),
        (
            "id,start\na,soon\n",
            "the start of `a`, `soon`, is not a number",
        ),
        ("id,start\na,\n", "`a` has no start"),
        (r#"{"format": 2}"#, "format version 2"),
        (r#"{"activities": [{"id": "a"}]}"#, "missing key `start`"),
    ] {
        dir(schedule).refuses("verify plan old", cause);
    }
}

#[test]
fn work_that_started_before_now_is_fixed() {
    let dir = dir("id,start\ngone,0\na,0.25\nb,3.5\n");
    let plan = dir.json("convert plan --from old --now 3.5");
    assert_eq!(each(&plan, "fixed_start"), json!([0.25, null, null]));
    assert_eq!(each(&plan, "previous_start"), json!([0.25, 3.5, null]));
}

#[test]
fn an_earlier_schedule_that_does_not_fit_is_named() {
    for (schedule, cause) in [
        ("id,start\nx,0\n", "no id in common"),
        ("id,start\na,0\na,1\n", "duplicate id `a`"),
        (
            "id,start,pauses\na,0,1-2\n",
            "cannot read the pauses of `a`",
        ),
        (
            "id,start,pauses\na,2,1..3\n",
            "must follow its previous start",
        ),
    ] {
        dir(schedule).refuses("solve plan --from old --now 3", cause);
    }
}
