//! Tables that cannot be scheduled as they stand. Each error names the cause and the line.

use super::{dir_with, refused, refused_at};

fn assert_refused(cases: &[(&str, usize, &str)]) {
    for (table, line, cause) in cases {
        refused_at(table, *line, cause);
    }
}

#[test]
fn what_the_model_lacks_is_not_dropped() {
    assert_refused(&[
        (
            "id,duration,Start No Later Than\n1,2,\n2,2,9\n",
            3,
            "a known type and a date",
        ),
        ("id,duration,Due date\n1,2,2026-05-01\n", 2, "no start date"),
        (
            "id,duration,Constraint Type\n1,2,Must Finish On\n",
            2,
            "a known type and a date",
        ),
        (
            "id,duration,after,Lag\n1,2,,0\n2,2,,3\n",
            3,
            "exactly one link",
        ),
        (
            "id,duration,after,Link type\n1,2,,FS\n2,2,1,soon\n",
            3,
            "no kind of link",
        ),
        ("id,duration,Active\n1,2,No\n", 2, "inactive tasks"),
        (
            "id,duration,resources\n1,2,Concrete[5 tons]\n",
            2,
            "`Concrete[5 tons]`",
        ),
        ("id,duration\n1,2 edays\n", 2, "elapsed time"),
        (
            "id,duration,release\n1,2,2026-05-01\n2,1,\n",
            2,
            "no start date",
        ),
        ("id,duration\n1,1:30\n", 2, "time of day"),
    ]);
}

#[test]
fn summary_rows_are_not_counted_as_work() {
    assert_refused(&[
        (
            "id,name,duration,Summary\n1,Shell,5,Yes\n2,Walls,5,No\n",
            2,
            "`Shell` is a summary row",
        ),
        (
            "id,name,duration\n1,Walls,5\n,Total,5\n",
            3,
            "`Total` is a summary row",
        ),
        (
            "id,name,duration\n1,Shell,\n2,Walls,5\n",
            2,
            "(`Shell`) has no duration",
        ),
        (
            "id,duration,Type\n1,5,WBS Summary\n",
            2,
            "`1` is a summary row",
        ),
        ("id,name,duration\n,Shell,5\n2,Walls,5\n", 2, "no id"),
    ]);
}

#[test]
fn bad_numbers_are_named() {
    assert_refused(&[
        (
            "id,duration\n1,soon\n",
            2,
            "the duration of `1`, `soon`, is not a number",
        ),
        ("id,duration\n1,-2\n", 2, "the duration of `1` is negative"),
        ("id,duration\n1,2 shifts\n", 2, "unknown unit"),
        ("id,duration\n1,\"1,500\"\n", 2, "`1,500`, is ambiguous"),
        ("id;duration\n1;1.500\n", 2, "`1.500`, is ambiguous"),
        (
            "id,duration\n1,3\n2,4 hrs\n",
            2,
            "`3` is ambiguous beside `4 hrs`",
        ),
        (
            "id,duration,crew\ncapacity,,2\n1,2,#REF!\n",
            3,
            "the demand of `1` for `crew`",
        ),
        (
            "id,duration,crew\ncapacity,,2\n1,2,-1\n",
            3,
            "for `crew` is negative",
        ),
        (
            "id,duration,crew\ncapacity,,two\n1,2,1\n",
            2,
            "the capacity of `crew`",
        ),
        (
            "id,duration,resources\n1,2,3\n",
            2,
            "expected the name of a resource",
        ),
    ]);
}

#[test]
fn a_table_out_of_shape_is_not_misread() {
    assert_refused(&[
        ("id,name,predecessors\n1,2,3\n", 1, "no column `duration`"),
        (
            "duration,predecessors\n1,2\n",
            1,
            "no column `id` or `name`",
        ),
        ("id,duration,Duration\n1,2,3\n", 1, "duplicate columns"),
        (
            "id,duration,crew,crew\ncapacity,,1,2\n1,2,1,1\n",
            2,
            "two resources named `crew`",
        ),
        (
            "id,duration,crew\ncapacity,,1\n1,2,1\ncapacity,,2\n",
            2,
            "two capacity rows",
        ),
        (
            "id,duration,after,crew\ncapacity,,2\n1,2,,1\n",
            2,
            "a number under `after`",
        ),
        (
            "id,duration,after\n1,2,\n2,2,\n3,2,1,2\n",
            4,
            "beyond the last column",
        ),
        (
            "id,duration,resources\n1,2,\"Ann,ann\"\n",
            2,
            "resource `Ann` twice",
        ),
        (
            "name,duration\nCapacity,3 days\nb,1\n",
            2,
            "a number under `duration`",
        ),
        ("id,duration\n", 1, "no activities"),
        ("id,duration,after\n1,2,\n2,2,\"1", 3, "cut off"),
        ("id,duration,after\n1,2,\n2,1", 3, "cut off"),
        (
            "id,name,duration\n1,\"Cut,2\n2,\"Weld\",3\n",
            2,
            "never closed",
        ),
    ]);
}

#[test]
fn fixed_work_that_contradicts_a_constraint_is_named() {
    let head = "id,duration,after,release,fixed start,rig\ncapacity,,,,,2\n";
    for (rows, cause) in [
        (
            "a,2,,3,1.5,0\n",
            "`a` has a fixed start of 1.5, before its release time of 3",
        ),
        (
            "a,2,,,,0\nb,2,a,,1,0\n",
            "its predecessor `a` holds it until 2",
        ),
        (
            "a,2,,,0,2\nb,2,,,1,1\n",
            "`rig` is overloaded at time 1: the demand of `a` and `b` is 3",
        ),
    ] {
        refused(format!("{head}{rows}"), cause);
    }
    let dir = dir_with(format!("{head}a,2,,,0,2\n"));
    dir.refuses(
        "solve plan --outage rig=1@1..4",
        "of `a` is 2, but an outage leaves 1",
    );
}

#[test]
fn a_flag_that_fits_nothing_is_an_error() {
    let dir = dir_with("id,duration,project,rig\ncapacity,,,2\na,2,A,2\n");
    for (flags, cause) in [
        ("--capacity crane=1", "unknown resource `crane`"),
        ("--capacity rig=3 --capacity RIG=4", "given twice"),
        (
            "--capacity rig=1.5",
            "needs 2 of resource `rig`, but its capacity is 1.5",
        ),
        ("--capacity rig", "expected RESOURCE=N"),
        ("--outage rig=3@1..2", "an outage takes 3 of resource `rig`"),
        ("--outage rig=1@2..2", "must end after it starts"),
        ("--outage rig=1@2", "expected RESOURCE=UNITS@FROM..TO"),
        ("--weight B=2", "unknown project `B`"),
        ("--weight A=-2", "negative"),
        ("--weight A=2 --objective makespan", "no effect"),
        ("--makespan-weight 2 --objective makespan", "no effect"),
    ] {
        dir.refuses(&format!("solve plan {flags}"), cause);
    }
}

#[test]
fn the_column_counts_from_the_start_of_a_line_that_is_shown_cut() {
    let file = format!("id,name,duration\n1,{},soon\n", "é".repeat(500));
    let error = refused(file, "soon");
    assert!(
        error.contains("plan:2:504\n") && error.contains("2 | ...é"),
        "{error}"
    );
}
