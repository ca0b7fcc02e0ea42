//! Task tables with dates.

use super::dates;
use crate::work_dir::WorkDir;

fn solved(table: &str, flags: &str) -> Vec<String> {
    let dir = WorkDir::new();
    dir.write("plan", table);
    dates(&dir.json(&format!("solve plan {flags}")))
}

#[test]
fn the_table_settles_day_against_month() {
    for table in [
        "task,start,end\na,01/03/2027,03/03/2027\nb,15/03/2027,15/03/2027\n",
        "task,start,end\na,3/1/27,3/3/27\nb,3/15/27,3/15/27\n",
        "task,start,end\na,1 Mar 2027,3 Mar 2027\nb,15-Mar-27,15-Mar-27\n",
        "task,alkaa,loppuu\na,1.3.2027,3.3.2027\nb,15.3.2027,15.3.2027\n",
        "task,start,due date\na,2027-03-01 09:00,2027-03-03 18:00\nb,2027-03-15 09:00,2027-03-15 18:00\n",
    ] {
        assert_eq!(
            solved(table, ""),
            ["03-01..03-03", "03-15..03-15"],
            "{table}"
        );
    }
    for table in [
        "task,start,end,duration\na,3/1/27,3/3/27,3\n",
        "task,start,end\na,Mon 3/1/27,Wed 3/3/27\n",
    ] {
        assert_eq!(solved(table, ""), ["03-01..03-03"], "{table}");
    }
}

#[test]
fn an_open_order_is_asked_for() {
    let (dir, table) = (WorkDir::new(), "task,start,end\na,02/03/2027,03/03/2027\n");
    dir.write("plan", table);
    dir.refuses(
        "solve plan",
        "--date-order dmy for 2027-03-02, or --date-order mdy for 2027-02-03",
    );
    assert_eq!(solved(table, "--date-order mdy"), ["02-03..03-03"]);
    dir.write(
        "plan",
        "task,start,end\na,13/03/2027,14/03/2027\nb,03/15/2027,16/03/2027\n",
    );
    dir.refuses("solve plan", "`03/15/2027` does not exist");
    dir.write("plan", "task,start,end\na,2027-03-05,2027-03-01\n");
    dir.refuses("solve plan", "finishes before it starts");
}

#[test]
fn the_dates_show_the_working_week() {
    let weekend = "task,start,end\na,2027-03-05,2027-03-07\n";
    assert_eq!(solved(weekend, ""), ["03-05..03-07"]);
    assert_eq!(solved(weekend, "--week mon-fri"), ["03-05..03-05"]);
    assert_eq!(
        solved("task,start,end,duration\na,2027-03-05,2027-03-08,4\n", ""),
        ["03-05..03-08"]
    );
}

#[test]
fn only_tasks_without_predecessors_keep_their_stored_starts() {
    let table =
        "id,start,duration,predecessors\na,2027-03-01,1,\nb,2027-03-04,1,a\nc,2027-03-09,1,\n";
    assert_eq!(
        solved(table, ""),
        ["03-01..03-01", "03-02..03-02", "03-09..03-09"]
    );
    assert_eq!(
        solved(table, "--free-starts"),
        ["03-01..03-01", "03-02..03-02", "03-01..03-01"]
    );
    assert_eq!(
        solved(table, "--keep-starts"),
        ["03-01..03-01", "03-04..03-04", "03-09..03-09"]
    );
}

#[test]
fn constraints_and_history_may_be_dates() {
    let table = "id,duration,release,fixed start,actual start,actual finish,constraint type,constraint date\n\
                 a,2,,,2027-03-01,2027-03-03,,\nb,1,2027-03-06,,,,,\nc,1,,2027-03-10,,,,\n\
                 d,2,,,,,Must Finish On,2027-03-15\n";
    assert_eq!(
        solved(table, ""),
        [
            "03-01..03-03",
            "03-08..03-08",
            "03-10..03-10",
            "03-12..03-15"
        ]
    );
}

#[test]
fn finished_work_is_not_levelled() {
    let table = "task,start,end,% complete,resources\na,2027-03-01,2027-03-02,100,Fitter\n\
                 b,2027-03-01,2027-03-02,100,Fitter\nc,2027-03-02,2027-03-03,0,Fitter\n";
    assert_eq!(
        solved(table, ""),
        ["03-01..03-02", "03-01..03-02", "03-03..03-04"]
    );
}

#[test]
fn a_workbooks_date_cells_are_dates() {
    let dir = WorkDir::new();
    dir.write("plan", crate::formats::fixture("planners/dates.xlsx"));
    assert_eq!(
        dates(&dir.json("solve plan")),
        ["03-01..03-03", "03-04..03-08"]
    );
}

#[test]
fn names_may_repeat_where_no_link_names_them() {
    let table =
        "task,start,end,description\ntest,2027-03-01,2027-03-01,x\ntest,2027-03-04,2027-03-05,y\n";
    assert_eq!(solved(table, ""), ["03-01..03-01", "03-04..03-05"]);
}

#[test]
fn a_start_that_moves_is_named_unless_a_rubber_link_holds_it() {
    let dir = WorkDir::new();
    let table = "id,start,duration,predecessors\n1,2027-03-01,1,\n2,2027-03-04,1,1\n";
    dir.write("plan", table);
    assert!(
        dir.run("solve plan")
            .err
            .contains("the links are used: `2`")
    );
    assert_eq!(
        solved(&table.replace(",1,1", ",1,1-FS>P0D"), "")[1],
        "03-04..03-04"
    );
}

#[test]
fn a_plan_starts_with_its_first_limit_if_all_unlinked_rows_have_one() {
    let table = "id,duration,after,fixed start\na,1,,2027-03-02\nb,1,a,\n";
    assert_eq!(solved(table, ""), ["03-02..03-02", "03-03..03-03"]);
}

#[test]
fn a_spreadsheets_numbers_for_dates_are_dates() {
    assert_eq!(
        solved("task,start,end\na,46447,46449\n", ""),
        ["03-01..03-03"]
    );
    assert_eq!(
        solved(
            "id,duration,release\na,1,46449\nb,1,3\n",
            "--start 2027-03-01"
        ),
        ["03-03..03-03", "03-04..03-04"]
    );
    assert_eq!(
        solved(
            "id,duration (s),release\na,60,46800\n",
            "--start 2027-03-01"
        ),
        ["03-02T14:00..03-02T14:01"]
    );
}

#[test]
fn a_second_row_of_headings_is_no_task() {
    let table = "task_code,task_name,start_date,end_date\nActivity ID,Activity Name,(*)Start,(*)Finish\nK1,Sand,2027-03-01,2027-03-02\n";
    assert_eq!(solved(table, ""), ["03-01..03-02"]);
}
