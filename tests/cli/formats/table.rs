//! The task table's columns, numbers and units.

use serde_json::{Value, json};

use super::{each, fixture, read, read_with};

/// The durations, the unit and the warnings of a table with this heading and these cells.
fn durations(heading: &str, cells: &[&str]) -> (Value, Value, String) {
    let rows = cells
        .iter()
        .zip(1..)
        .map(|(cell, id)| format!("{id},\"{cell}\"\n"));
    let (plan, warnings) = read_with(format!("id,{heading}\n{}", String::from_iter(rows)), "");
    (each(&plan, "duration"), plan["time_unit"].clone(), warnings)
}

#[test]
fn durations_are_exact_in_one_unit() {
    for (heading, cells, values, unit, warning) in [
        (
            "duration",
            &["3.0", "0.5", "1e2"][..],
            json!([3, 0.5, 100]),
            json!(null),
            "",
        ),
        (
            "duration",
            &["2,5", "1.200", "1,125"],
            json!([2.5, 1200, 1.125]),
            json!(null),
            "",
        ),
        (
            "duration",
            &["2.5", "1,200", "1 300"],
            json!([2.5, 1200, 1300]),
            json!(null),
            "",
        ),
        (
            "duration",
            &["3", "1 wk", "4 days?", "2D"],
            json!([3, 5, 4, 2]),
            json!("days"),
            "",
        ),
        (
            "duration",
            &["1 wk", "0.5 weeks"],
            json!([5, 2.5]),
            json!("days"),
            "",
        ),
        (
            "duration",
            &["1 day", "4 hrs"],
            json!([1, 0.5]),
            json!("days"),
            "8 hours to a day",
        ),
        (
            "duration",
            &["1 mon"],
            json!([20]),
            json!("days"),
            "20 days to a month",
        ),
        (
            "duration",
            &["2 h", "90 min", "0"],
            json!([2, 1.5, 0]),
            json!("hours"),
            "",
        ),
        (
            "duration",
            &["2 h", "20 min"],
            json!([120, 20]),
            json!("minutes"),
            "in minutes",
        ),
        (
            "Duration (weeks)",
            &["2", "1 day"],
            json!([2, 0.2]),
            json!("weeks"),
            "",
        ),
        (
            "Seconds",
            &["59", "2 min"],
            json!([59, 120]),
            json!("seconds"),
            "",
        ),
    ] {
        let (found, found_unit, warnings) = durations(heading, cells);
        assert_eq!((found, found_unit), (values, unit), "{cells:?}");
        assert!(warnings.contains(warning), "{warnings}");
        assert_eq!(warnings.is_empty(), warning.is_empty(), "{warnings}");
    }
}

#[test]
fn a_planners_resource_names_are_resources_of_one() {
    let (plan, _) = read_with(
        fixture("cases/planner-export.csv"),
        "--capacity tester=150%",
    );
    let resources =
        json!([{"name": "Analyst", "capacity": 1}, {"name": "Tester", "capacity": 1.5}]);
    assert_eq!(plan["resources"], resources);
    assert_eq!(
        plan["activities"][1]["demands"],
        json!({"Analyst": 1, "Tester": 0.5})
    );
}

#[test]
fn one_resource_may_be_spelt_in_several_ways() {
    let plan = read(
        "id;duration;resources;René\ncapacity;;;2\n1;1;rené[0,5];\n2;1;Rene\u{301}.;\n3;1;ＲＥＮÉ;\n",
    );
    assert_eq!(
        each(&plan, "demands"),
        json!([{"René": 0.5}, {"René": 1}, {"René": 1}])
    );
}

#[test]
fn a_capacity_makes_a_column_a_resource_whatever_its_heading() {
    let table = "id,duration,time,crew\ncapacity,,4,\n1,2,3,1\n";
    let (plan, warnings) = read_with(table, "--capacity CREW=2");
    assert_eq!(each(&plan, "demands"), json!([{"time": 3, "crew": 1}]));
    assert_eq!(warnings, "");
}

#[test]
fn each_unknown_column_gets_one_warning() {
    let table = "id,duration,Remarks,Cost,\"\",Ordered\ncapacity,,as agreed,,,\n\
                 1,2,wet,30,x,Mon 2/3/26\n2,1,dry,40,y,Wed 4/3/26\n";
    let (plan, warnings) = read_with(table, "");
    assert_eq!(plan["resources"], Value::Null);
    for column in ["`Remarks`", "`Cost`", "number 5", "`Ordered`"] {
        assert_eq!(warnings.matches(column).count(), 1, "{warnings}");
    }
    assert_eq!(warnings.matches("if it is a resource").count(), 1);
}

#[test]
fn a_desktop_planners_own_columns_pass_while_they_ask_for_nothing() {
    let plan = read(
        "ID,Active,Name,Duration,Outline Level,Summary,Deadline,Constraint Type\n\
         1,Yes,Dig,2 days,1,No,NA,As Soon As Possible\n2,Yes,Total,1 day,1,No,NA,\n",
    );
    assert_eq!(each(&plan, "name"), json!(["Dig", "Total"]));
}

#[test]
fn projects_releases_and_fixed_starts_are_read() {
    let table = "id,duration,project,release,fixed start\na,1,North,2.5,\nb,1,South,,0\nc,1,,,\n";
    let (plan, warnings) = read_with(table, "");
    assert_eq!(each(&plan, "project"), json!(["North", "South", "(none)"]));
    assert_eq!(each(&plan, "release"), json!([2.5, null, null]));
    assert_eq!(each(&plan, "fixed_start"), json!([null, 0, null]));
    assert!(warnings.contains("name no project"), "{warnings}");
}

#[test]
fn quotes_keep_a_name_whole() {
    let plan =
        read("id,name,duration\n1,\"Cut, then\nweld\",1\n2,\"6\"\" pipe\",1\n3,\"Big\" pour,1\n");
    assert_eq!(
        each(&plan, "name"),
        json!(["Cut, then\nweld", "6\" pipe", "\"Big\" pour"])
    );
}

#[test]
fn ids_that_look_like_an_outline_get_a_warning() {
    let (plan, warnings) = read_with("id,duration\n1,5\n1.1,5\n", "");
    assert_eq!(each(&plan, "id"), json!(["1", "1.1"]));
    assert!(
        warnings.contains("`1` looks like a summary row"),
        "{warnings}"
    );
}

#[test]
fn the_capacity_row_is_told_from_a_task_by_its_lack_of_a_duration() {
    let plan = read("No,Task,Duration,Crew\n1,Available,,2\n2,Capacity,3 days,1\n");
    assert_eq!(plan["resources"], json!([{"name": "Crew", "capacity": 2}]));
    assert_eq!(each(&plan, "name"), json!(["Capacity"]));
}
