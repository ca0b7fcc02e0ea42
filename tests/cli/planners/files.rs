//! GanttProject's files and Microsoft Project XML.

use super::{dates, planners};

#[test]
fn gantt_project_dates_are_reproduced_and_then_levelled() {
    let dir = planners();
    let stored = [
        "03-01..03-04",
        "03-05..03-06",
        "03-08..03-11",
        "03-11..03-12",
        "03-17..03-17",
        "03-15..03-15",
    ];
    assert_eq!(
        dates(&dir.json("solve kiosk.gan --ignore-resources")),
        stored
    );
    let printed = dir.run("solve kiosk.gan --format json");
    assert_eq!(
        dates(&dir.json("solve kiosk.gan --capacity Owner=3"))[4],
        "03-19..03-19"
    );
    // The builder cannot do both parts of the shell at once, and the owner is away for two days.
    assert_eq!(
        dates(&printed.json())[3..5],
        ["03-12..03-15", "03-19..03-19"]
    );
    for remark in [
        "0% keeps nobody busy: `Pour`",
        "summary rows are not levelled: `Shell`",
        "--free-starts",
    ] {
        assert!(printed.err.contains(remark), "{}", printed.err);
    }
    assert_eq!(
        dir.json("solve kiosk.gan --ignore-resources --free-starts")["finish_date"],
        "2027-03-12"
    );
}

#[test]
fn project_dates_are_reproduced_and_then_levelled() {
    let dir = planners();
    let stored = [
        "03-01T08:00..03-05T17:00",
        "03-04T08:00..03-05T12:00",
        "03-10T08:00..03-11T17:00",
        "03-11T17:00..03-11T17:00",
    ];
    assert_eq!(
        dates(&dir.json("solve stage.xml --ignore-resources")),
        stored
    );
    let printed = dir.run("solve stage.xml --format json");
    // The truss does not fit between the deck and the rigger's day off.
    assert_eq!(dates(&printed.json())[1], "03-10T08:00..03-11T12:00");
    assert_eq!(
        printed.json()["activities"][3]["deadline_date"],
        "2027-03-19"
    );
    assert!(
        printed
            .err
            .contains("materials and costs are left out: `Timber`")
    );
}

#[test]
fn what_one_calendar_cannot_hold_is_refused_or_approximated() {
    let dir = planners();
    for (old, new, cause) in [
        (
            "<CalendarUID>-1<",
            "<CalendarUID>3<",
            "a task on another working week",
        ),
        (
            "</MaxUnits><CalendarUID>2<",
            "</MaxUnits><CalendarUID>3<",
            "a resource on another working week",
        ),
        (
            "32H0M0S</Duration><DurationFormat>7",
            "105H0M0S</Duration><DurationFormat>8",
            "an elapsed duration",
        ),
        (
            "-50</LinkLag><LagFormat>19",
            "28800</LinkLag><LagFormat>8",
            "an elapsed lag",
        ),
    ] {
        dir.write("plan", dir.read("stage.xml").replace(old, new));
        dir.refuses("solve plan", cause);
        let printed = dir.run("solve plan --approximate --format json");
        assert!(printed.err.contains("is approximated"), "{cause}");
        assert_eq!(printed.json()["activities"][0]["finish"], 4, "{cause}");
    }
}

#[test]
fn progress_is_history() {
    let dir = planners();
    let begun = "<ActualStart>2027-03-01T08:00:00</ActualStart><PercentComplete>50</PercentComplete>\
                 <RemainingDuration>PT16H0M0S</RemainingDuration><CalendarUID>-1";
    dir.write(
        "plan",
        dir.read("stage.xml").replace("<CalendarUID>-1", begun),
    );
    let deck = |flags| dir.json(&format!("solve plan {flags}"))["activities"][0].clone();
    assert_eq!(
        (&deck("")["state"], &deck("")["finish"]),
        (&"running".into(), &4.into())
    );
    assert_eq!(deck("--now 2027-03-05")["finish"], 5);
    assert_eq!(deck("--ignore-resources")["finish"], 4);
}

#[test]
fn recurring_exceptions_fall_on_their_own_days() {
    let dir = planners();
    for rule in [
        "<Type>2</Type><Month>2</Month><MonthDay>3</MonthDay>",
        "<Type>3</Type><Month>2</Month><MonthItem>6</MonthItem><MonthPosition>0</MonthPosition>",
        "<Type>4</Type><MonthDay>3</MonthDay>",
        "<Type>6</Type><Period>8</Period><DaysOfWeek>8</DaysOfWeek>",
    ] {
        let once = "2027-03-03T12:00:00</FromDate><ToDate>2027-03-04T11:59:00</ToDate></TimePeriod><Type>1</Type>";
        let often = format!(
            "2027-01-04T00:00:00</FromDate><ToDate>2030-01-01T23:59:00</ToDate></TimePeriod>{rule}"
        );
        dir.write("plan", dir.read("stage.xml").replace(once, &often));
        assert_eq!(
            dates(&dir.json("solve plan")),
            dates(&dir.json("solve stage.xml")),
            "{rule}"
        );
    }
}

#[test]
fn a_written_schedule_keeps_its_dates_and_its_text() {
    let dir = planners();
    for file in ["kiosk.gan", "stage.xml", "shop-fit.csv"] {
        let levelled = dir.json(&format!("solve {file}"));
        dir.run(&format!("solve {file} --output levelled.xml"));
        for flags in ["", "--ignore-resources"] {
            let again = dir.json(&format!("solve levelled.xml {flags}"));
            assert_eq!(dates(&again), dates(&levelled), "{file} {flags}");
            assert_eq!(
                again["activities"][3]["name"],
                levelled["activities"][3]["name"]
            );
        }
    }
}

#[test]
fn bad_xml_is_refused_by_its_cause() {
    let dir = planners();
    let gan = dir.read("kiosk.gan");
    let attributes: String = (0..300).map(|n| format!(" a{n}=''")).collect();
    for (text, cause) in [
        (
            gan.replace(
                "<project",
                "<!DOCTYPE project [<!ENTITY e 'text'>]><project",
            ),
            "document type or entities",
        ),
        (gan.replace("Stock", "&stock;"), "not well formed"),
        (gan[..gan.len() / 2].to_owned(), "cut off"),
        (
            format!("<project>{}", "<tasks>".repeat(100_000)),
            "levels of XML",
        ),
        (format!("<project{attributes}/>"), "attributes"),
        (
            "<project><name>x</name></project>".to_owned(),
            "no list of tasks",
        ),
        (
            gan.replace("depend id=\"2\"", "depend id=\"99\""),
            "unknown task `99`",
        ),
        (
            gan.replace("2027-03-17\" duration", "2027-02-30\" duration"),
            "not a date",
        ),
        (gan.replace("duration=\"4\"", "duration=\"-4\""), "negative"),
        (
            gan.replace("task id=\"7\"", "task id=\"6\""),
            "duplicate id",
        ),
    ] {
        dir.write("plan", text);
        dir.refuses("solve plan", cause);
    }
}

#[test]
fn placeholders_for_no_date_are_no_dates() {
    let dir = planners();
    let placeholders = "<ActualStart>2000-01-01T00:00:00</ActualStart><ActualFinish>2000-01-01T00:00:00</ActualFinish>\
                        <Deadline>1970-01-01T00:00:00</Deadline><ConstraintDate>0001-01-01T00:00:00</ConstraintDate><CalendarUID>-1";
    dir.write(
        "plan",
        dir.read("stage.xml")
            .replace("<CalendarUID>-1", placeholders),
    );
    assert_eq!(
        dates(&dir.json("solve plan")),
        dates(&dir.json("solve stage.xml"))
    );
}
