//! How the columns of a task table get their roles, and how the user settles them.

use serde_json::json;

use super::{dir_with, each, fixture, read, read_with, refused};

#[test]
fn each_table_gives_one_of_its_expected_outcomes() {
    let expected = fixture("tables/expected.csv");
    let mut table = csv::Reader::from_reader(&expected[..]);
    let cases: Vec<[String; 4]> = table.deserialize().map(Result::unwrap).collect();
    assert_eq!(cases.len(), 38);
    for [file, flags, expected, point] in cases {
        let dir = dir_with(fixture(&format!("tables/{file}")));
        let solve = format!("solve plan --format json --schedules 200 {flags}");
        let output = dir.command(&solve).output().unwrap();
        let messages = String::from_utf8(output.stderr).unwrap();
        let says = |level, word| {
            messages
                .lines()
                .any(|line| line.starts_with(level) && line.contains(word))
        };
        let holds = |outcome| match str::split_once(outcome, '=').unwrap() {
            ("error", word) => output.status.code() == Some(2) && says("error", word),
            ("warning", word) => output.status.success() && says("warning", word),
            (field, value) => serde_json::from_slice::<serde_json::Value>(&output.stdout)
                .is_ok_and(|result| result[field] == json!(value.parse::<u32>().unwrap())),
        };
        assert!(
            expected.split(" or ").any(holds),
            "{file}: {point}\n{messages}"
        );
    }
}

#[test]
fn a_column_of_ids_is_links_under_any_heading() {
    for table in [
        "id,duration,odottaa\na,1,\nb,1,a\nc,1,b\n",
        "id,duration,pred\na,1,0\nb,1,a\nc,1,b\n",
        "id,duration,sitten\na,1,b\nb,1,c\nc,1,\n",
        "tunnus,kesto,odottaa\na,1 d,\nb,1 d,a\nc,1 d,b\n",
        "No,Merkki,Duration,Odottaa\n1,a,1,-\n2,b,1,a\n3,c,1,b\n",
    ] {
        let links = each(&read_with(table, "").0, "predecessors");
        assert_eq!(links, json!([null, ["a"], ["b"]]), "{table}");
    }
}

#[test]
fn a_doubtful_column_is_refused_with_a_flag_that_settles_it() {
    for (table, cause) in [
        ("id,duration,x\n1,1,\n2,1,1\n3,1,1\n", "looks like links"),
        ("id,duration,x\na,1,\nb,1,a\nc,1,q\n", "looks like links"),
        (
            "id,duration,after,x\na,1,,\nb,1,a,\nc,1,,a\n",
            "looks like links",
        ),
        (
            "id,duration,x\na,5,1\nb,3,2\nc,2,2\n",
            "looks like outline levels",
        ),
        ("id,duration,Workers\na,1,2\nb,1,3\n", "looks like demands"),
        (
            "id,duration,resources,Equipment\na,1,Ann,Van\n",
            "more resources",
        ),
        (
            "id,duration,ConstraintDate\na,1,2026-03-02\n",
            "a known type and a date",
        ),
    ] {
        let error = refused(table, cause);
        let (_, flag) = error.rsplit_once("--column ").unwrap();
        assert!(flag.trim().ends_with("=ignore"), "{error}");
        assert_eq!(read_with(table, &format!("--column {flag}")).1, "");
    }
}

#[test]
fn a_table_of_numbers_alone_is_asked_for_its_header() {
    refused("1,3,\n2,2,1\n3,4,2\n", "no header");
}

#[test]
fn numbers_that_only_resemble_links_or_levels_are_skipped() {
    let table = "id,duration,after,term,cost\n1,1,,1,\n2,1,1,2,1\n3,1,1,2,2\n";
    let (plan, warnings) = read_with(table, "");
    assert_eq!(each(&plan, "predecessors"), json!([null, ["1"], ["1"]]));
    assert_eq!(warnings.matches("skipping").count(), 2, "{warnings}");
}

#[test]
fn every_command_takes_the_flags() {
    let dir = dir_with("a,3,\nb,2,a\n");
    dir.refuses("solve plan", "--header id,duration,predecessors");
    let flags = "--header id,x,y --column x=duration --column 3=predecessors";
    let note = "plan has 2 activities, 1 link and 0 resources; columns: id, `x` as duration, `y` as predecessors";
    for command in [
        "solve plan --output result.json",
        "verify plan result.json",
        "convert plan --to csv",
        "bench plan --schedules 10",
        "sweep plan --seeds 1",
    ] {
        let messages = dir.run(&format!("{command} {flags}")).err;
        assert!(messages.contains(note), "{command}\n{messages}");
    }
}

#[test]
fn a_flag_that_fits_no_column_is_an_error() {
    let dir = dir_with("id,duration,x\na,3,1\n");
    for (flags, cause) in [
        ("--column y=ignore", "`y`, which plan lacks"),
        ("--column x=colour", "the role must be one of"),
        ("--column x=ignore --column 3=name", "given twice"),
    ] {
        dir.refuses(&format!("solve plan {flags}"), cause);
    }
}

#[test]
fn a_name_is_taken_apart_only_if_a_part_stands_elsewhere() {
    let plan = read("id,duration,resources\n1,1,R&D\n2,1,QA/QC\n3,1,C++ team\n4,1,Crew 2\n");
    assert_eq!(
        each(&plan, "demands"),
        json!([{"R&D": 1}, {"QA/QC": 1}, {"C++ team": 1}, {"Crew 2": 1}])
    );
}

#[test]
fn the_mean_of_three_estimates_has_four_places() {
    let plan = read("id,a,m,b\nx,2,4,8\ny,1,1,2\n");
    assert_eq!(each(&plan, "duration"), json!([4.3333, 1.1667]));
}

#[test]
fn an_expected_time_serves_where_there_is_no_duration() {
    let (plan, _) = read_with(
        "id,bestCaseHours,expectedHours,worstCaseHours\na,1,2,9\n",
        "",
    );
    assert_eq!(each(&plan, "duration"), json!([2]));
    assert_eq!(plan["time_unit"], "hours");
}
