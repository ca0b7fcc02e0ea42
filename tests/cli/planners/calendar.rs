//! The calendar's flags, and dates in flags, project files, results and schedules.

use super::{dates, planners, starts};
use crate::work_dir::WorkDir;

#[test]
fn the_week_and_the_holidays_decide_the_dates() {
    let dir = WorkDir::new();
    dir.write(
        "plan",
        "id,duration,predecessors\na,1 week,\nb,2 days,a\nm,0,b\n",
    );
    for (flags, expected) in [
        ("", ["03-01..03-05", "03-08..03-09", "03-09..03-09"]),
        (
            "--week mon-sat",
            ["03-01..03-06", "03-08..03-09", "03-09..03-09"],
        ),
        (
            "--week sun-thu",
            ["03-01..03-07", "03-08..03-09", "03-09..03-09"],
        ),
        (
            "--holiday 2027-03-01..2027-03-02 --holiday 03-10",
            ["03-03..03-09", "03-11..03-12", "03-12..03-12"],
        ),
    ] {
        let result = dir.json(&format!("solve plan --start 2027-03-01 {flags}"));
        assert_eq!(dates(&result), expected, "{flags}");
    }
}

#[test]
fn times_of_day_show_only_where_the_plan_needs_them() {
    let dir = WorkDir::new();
    dir.write(
        "plan",
        "id,duration,predecessors\na,6 hours,\nb,6 hours,a\n",
    );
    let solve = "solve plan --start 2027-03-05";
    assert_eq!(
        dates(&dir.json(solve)),
        ["03-05T08:00..03-05T15:00", "03-05T15:00..03-08T12:00"]
    );
    assert_eq!(
        dates(&dir.json(&format!("{solve} --hours-per-day 6"))),
        ["03-05..03-05", "03-08..03-08"]
    );
}

#[test]
fn now_and_outages_take_dates() {
    let dir = WorkDir::new();
    let solve = "solve small.csv --start 2027-03-01";
    let by_date = dir.json(&format!(
        "{solve} --now 2027-03-02 --outage crane=1@2027-03-05..2027-03-08"
    ));
    assert_eq!(
        by_date,
        dir.json(&format!("{solve} --now 1 --outage crane=1@4..6"))
    );
    assert_eq!(
        dates(&by_date),
        ["03-02..03-04", "03-09..03-12", "03-15..03-16"]
    );
}

#[test]
fn a_date_needs_a_calendar_and_one_meaning() {
    let dir = WorkDir::new();
    for (flags, cause) in [
        ("--now 2027-03-02", "--start"),
        ("--holiday 2027-03-02", "--start"),
        ("--output plan.xml", "--start"),
        ("--start 01/03/2027", "write 2027-03-01 or 2027-01-03"),
        ("--start 2027-02-30", "does not exist"),
        ("--start 2027-03-01 --week workdays", "expected weekdays"),
        (
            "--start 2027-03-01 --holiday 2027-03-05..2027-03-04",
            "ends before it begins",
        ),
    ] {
        dir.refuses(&format!("solve small.csv {flags}"), cause);
    }
}

#[test]
fn the_time_zone_and_the_locale_have_no_say() {
    let dir = planners();
    let run = |zone, locale| {
        let mut command = dir.command("solve stage.xml --format xml");
        command
            .env("TZ", zone)
            .env("LC_ALL", locale)
            .output()
            .unwrap()
            .stdout
    };
    let text = String::from_utf8(run("Pacific/Kiritimati", "de_DE.UTF-8")).unwrap();
    assert!(text.contains("<StartDate>2027-03-01T08:00:00<"));
    assert_eq!(text.as_bytes(), run("America/Adak", "C"));
}

#[test]
fn a_project_file_has_a_calendar_dates_and_summary_rows() {
    let dir = WorkDir::new();
    let plan = r#"format = 2
        calendar = { start = 2027-03-01, week = "mon-sat", holidays = [2027-03-03, "12-25"] }
        summaries = [{ id = "s", deadline = "2027-03-06" }]
        activities = [
            { id = "a", duration = 2, release = 2027-03-02, parent = "s" },
            { id = "b", duration = 3, predecessors = ["s"] },
        ]"#;
    dir.write("plan", plan);
    assert_eq!(
        dates(&dir.json("solve plan")),
        ["03-02..03-04", "03-05..03-08"]
    );
    dir.ends(1, "solve plan --holiday 2027-03-04..2027-03-06");
    dir.write("plan", plan.replace("format = 2", "format = 1"));
    dir.refuses("solve plan", "`calendar` needs format 2");
    dir.write("plan", plan.replace("parent = \"s\"", "parent = \"b\""));
    dir.refuses("solve plan", "unknown summary row `b`");
}

#[test]
fn convert_keeps_the_calendar_and_the_outline() {
    let dir = planners();
    let essence = |file: &str| {
        let result = dir.json(&format!("solve {file}"));
        (result["activities"].clone(), result["summaries"].clone())
    };
    for (file, targets) in [
        ("shop-fit.csv", "toml json csv tsv"),
        ("kiosk.gan", "toml json"),
        ("stage.xml", "toml json"),
    ] {
        for target in targets.split(' ') {
            dir.run(&format!("convert {file} --output copy.{target}"));
            assert_eq!(
                essence(&format!("copy.{target}")),
                essence(file),
                "{file} as {target}"
            );
        }
    }
    dir.refuses(
        "convert shop-fit.csv --to rcp",
        "the calendar, the summary rows",
    );
}

#[test]
fn schedules_are_read_by_their_dates() {
    let dir = WorkDir::new();
    dir.write("by-hand.csv", "id,start,finish\na,2027-03-01,2027-03-03\nb,2027-03-04,2027-03-09\nc,2027-03-10,2027-03-11\n");
    assert!(
        dir.run("verify small.csv by-hand.csv --start 2027-03-01")
            .out
            .contains("makespan 9")
    );
    dir.refuses("verify small.csv by-hand.csv", "--start");
    dir.run("solve small.csv --start 2027-03-01 --from by-hand.csv --output result.csv");
    assert!(
        dir.read("result.csv")
            .contains("b,3,7,Lift panels,,2027-03-04,2027-03-09")
    );
    dir.run("verify small.csv result.csv --start 2027-03-01");
    let moved = dir
        .ends(1, "verify small.csv result.csv --start 2027-02-22")
        .out;
    assert!(moved.contains("is dated 2027-03-04"), "{moved}");
    // What was planned stays on its dates, although time now counts from a week earlier.
    let again = dir.json("solve small.csv --start 2027-02-22 --from result.csv --now 2027-03-05");
    assert_eq!(starts(&again), "5 8 12");
}

#[test]
fn the_table_and_the_chart_show_dates_and_summary_rows() {
    let dir = planners();
    let table = dir.run("solve shop-fit.csv --gantt chart.svg").out;
    let line = table.lines().find(|line| line.contains("Design")).unwrap();
    assert!(line.contains("2027-03-01  2027-03-10"), "{table}");
    let chart = dir.read("chart.svg");
    assert!(
        chart.contains("8 Mar") && chart.contains("2.3 · Services"),
        "{chart}"
    );
}

#[test]
fn a_milestone_is_dated_alike_wherever_a_re_plan_shows_it() {
    let dir = WorkDir::new();
    let rows = "capacity,,,1\na,2,,1\npast,0,a,\nb,3,past,1\nahead,0,b,\n";
    dir.write("plan", format!("id,duration,predecessors,crew\n{rows}"));
    let first = dir.json("solve plan --start 2027-03-01");
    assert_eq!(
        dates(&first)[1..],
        ["03-02..03-02", "03-03..03-05", "03-05..03-05"]
    );
    dir.write("first.json", first.to_string());
    dir.write(
        "plan",
        format!("id,duration,predecessors,crew\n{rows}new,0,b,\n"),
    );

    let flags = "plan --start 2027-03-01 --from first.json --now 2027-03-04 --outage crew=1@2027-03-04..2027-03-04";
    let expected = [
        "03-02..03-02",
        "03-03..03-08",
        "03-08..03-08",
        "03-08..03-08",
    ];
    assert_eq!(dates(&dir.json(&format!("solve {flags}")))[1..], expected);
    let table = dir.run(&format!("solve {flags}")).out;
    let table = Vec::from_iter(table.split_whitespace()).join(" ");
    assert!(
        table.contains("moved ahead 2027-03-05 2027-03-08"),
        "{table}"
    );
    assert!(table.contains("added new 2027-03-08"), "{table}");
    for saved in ["saved.toml", "saved.json"] {
        dir.run(&format!("convert {flags} --output {saved}"));
        assert_eq!(
            dates(&dir.json(&format!("solve {saved}")))[1..],
            expected,
            "{saved}"
        );
    }
}
