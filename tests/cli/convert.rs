//! `picoplan convert`

use crate::desk::{Desk, SMALL};
use crate::formats::{desk_with, fixture};

#[test]
fn a_result_is_the_same_from_every_format() {
    for (name, formats) in [
        ("../../examples/small.rcp", "csv tsv toml json rcp"),
        ("../../examples/house.csv", "tsv toml json csv"),
        ("../../examples/workshop.toml", "json toml"),
        ("cases/planner-export.csv", "json csv toml"),
        ("formats/two-projects.rcmp", "csv toml"),
    ] {
        let desk = desk_with(fixture(name));
        let solved = |file: &str| {
            let result = desk.json(&format!("solve {file} --schedules 100"));
            [result["activities"].clone(), result["digest"].clone()]
        };
        let (expected, mut file) = (solved("plan"), "plan".to_owned());
        for format in formats.split(' ') {
            desk.run(&format!("convert {file} --output plan.{format}"));
            file = format!("plan.{format}");
            assert_eq!(solved(&file), expected, "{name} as {format}");
        }
    }
}

#[test]
fn a_table_has_only_the_columns_that_it_needs() {
    let desk = desk_with("Task,Days,After\n=dig,1.5,\npour it,2,=digSS-0.5\n");
    let table = "id,duration (days),predecessors\n'=dig,1.5,\npour it,2,'=digSS-0.5\n";
    assert_eq!(desk.run("convert plan --to csv").out, table);
}

#[test]
fn a_constraint_is_never_lost() {
    let head = "id,duration,after,release,fixed start,project,rig\ncapacity,,,,,,2\na,1\n";
    for (row, flags, cause) in [
        (
            "",
            "--outage rig=1@0..1 -o out.csv",
            "CSV would lose the outages",
        ),
        (
            "",
            "--weight 1=2 -o out.tsv",
            "the weighted objective, the weights",
        ),
        ("", "--now 2 -o out.csv", "the time `now`"),
        ("", "--outage rig=1@0..1 -o out.rcp", "the outages"),
        ("b,1,aSS\n", "-o out.rcp", "the lags and kinds of links"),
        ("b,1,aFS+1\n", "-o out.rcp", "the lags and kinds of links"),
        ("b,1,,3\n", "-o out.rcp", "the release times"),
        ("b,1,,,3\n", "-o out.rcp", "the fixed starts"),
        ("b,1,,,,B\n", "-o out.rcp", "the projects"),
        ("b,0.5\n", "-o out.rcp", "the fractional times"),
        ("b,1,,,,,50%\n", "-o out.rcp", "the fractional demands"),
        ("b,1,b\n", "-o out.toml", "cycle"),
    ] {
        let desk = desk_with(format!("{head}{row}"));
        desk.refuses(&format!("convert plan {flags}"), cause);
        assert!(!desk.path(flags.rsplit(' ').next().unwrap()).exists());
    }
}

#[test]
fn a_name_that_a_table_would_misread_is_refused() {
    let desk = desk_with(
        r#"{"format": 1, "activities": [{"id": "a", "duration": 1}, {"id": "aSS", "duration": 1},
            {"id": "b", "duration": 1, "predecessors": [{"id": "a", "kind": "SS"}]}]}"#,
    );
    desk.refuses("convert plan --to csv", "would be misread");
}

#[test]
fn lost_names_get_a_warning() {
    let printed = Desk::new().run("convert small.csv --to rcp");
    assert_eq!(printed.out, "3 1\n1\n3 1 1 3\n4 1 1 3\n2 0 0\n");
    assert!(printed.err.contains(".rcp has no names"));
}

#[test]
fn the_target_must_make_sense() {
    let desk = Desk::new();
    desk.refuses(
        "convert small.csv -o small.xlsx",
        "cannot tell which format",
    );
    desk.refuses(
        "convert small.csv -o no/small.toml",
        "folder does not exist",
    );
    desk.refuses("convert small.csv -o . --to csv", "it is a folder");
    desk.refuses("convert small.csv -o ./small.csv", "overwrite an input");
    assert_eq!(desk.read("small.csv"), SMALL);
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, File, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    use crate::desk::{Desk, Printed, SMALL};

    #[test]
    fn an_input_is_safe_under_any_name() {
        let desk = Desk::new();
        symlink("small.csv", desk.path("soft.csv")).unwrap();
        fs::hard_link(desk.path("small.csv"), desk.path("firm.csv")).unwrap();
        for files in [
            "small.csv -o soft.csv",
            "soft.csv -o small.csv",
            "small.csv -o firm.csv",
        ] {
            desk.refuses(&format!("convert {files}"), "overwrite an input");
        }
        let input = File::open(desk.path("small.csv")).unwrap();
        Printed::new(
            2,
            desk.command("convert - -o small.csv")
                .stdin(input)
                .output()
                .unwrap(),
        );
        assert_eq!(desk.read("small.csv"), SMALL);
    }

    #[test]
    fn a_file_is_replaced_whole_through_its_link_with_its_permissions() {
        let desk = Desk::new();
        desk.write("real/plan.toml", "old");
        let real = desk.path("real/plan.toml");
        fs::set_permissions(&real, Permissions::from_mode(0o640)).unwrap();
        symlink("real/plan.toml", desk.path("plan.toml")).unwrap();
        let reader = File::open(&real).unwrap();

        desk.run("convert small.csv -o plan.toml");
        assert!(desk.read("real/plan.toml").starts_with("format = 1"));
        assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
        assert_eq!(
            fs::metadata(&real).unwrap().permissions().mode() & 0o777,
            0o640
        );
        assert_eq!(fs::read_dir(desk.path("real")).unwrap().count(), 1);
    }

    #[test]
    fn devices_are_written_in_place() {
        let desk = Desk::new();
        let expected = desk.run("convert small.csv --to csv").out;
        assert_eq!(desk.run("convert small.csv --to csv -o /dev/null").out, "");
        assert_eq!(
            desk.run("convert small.csv --to csv -o /dev/stdout").out,
            expected
        );
    }
}
