//! `picoplan convert`

use crate::formats::{dir_with, fixture};
use crate::work_dir::{SMALL, WorkDir};

#[test]
fn a_result_is_the_same_from_every_format() {
    for (name, formats) in [
        ("../../examples/small.rcp", "csv tsv toml json rcp"),
        ("../../examples/house.csv", "tsv toml json csv"),
        ("../../examples/workshop.toml", "json toml"),
        ("cases/planner-export.csv", "json csv toml"),
        ("formats/two-projects.rcmp", "csv toml"),
    ] {
        let dir = dir_with(fixture(name));
        let solved = |file: &str| {
            let result = dir.json(&format!("solve {file} --schedules 100"));
            [result["activities"].clone(), result["digest"].clone()]
        };
        let (expected, mut file) = (solved("plan"), "plan".to_owned());
        for format in formats.split(' ') {
            dir.run(&format!("convert {file} --output plan.{format}"));
            file = format!("plan.{format}");
            assert_eq!(solved(&file), expected, "{name} as {format}");
        }
    }
}

#[test]
fn a_table_has_only_the_columns_that_it_needs() {
    let dir = dir_with("Task,Days,After\n=dig,1.5,\npour it,2,=digSS-0.5\n");
    let table = "id,duration (days),predecessors\n'=dig,1.5,\npour it,2,'=digSS-0.5\n";
    assert_eq!(dir.run("convert plan --to csv").out, table);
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
        let dir = dir_with(format!("{head}{row}"));
        dir.refuses(&format!("convert plan {flags}"), cause);
        assert!(!dir.path(flags.rsplit(' ').next().unwrap()).exists());
    }
}

#[test]
fn a_name_that_a_table_would_misread_is_refused() {
    let dir = dir_with(
        r#"{"format": 1, "activities": [{"id": "a", "duration": 1}, {"id": "aSS", "duration": 1},
            {"id": "b", "duration": 1, "predecessors": [{"id": "a", "kind": "SS"}]}]}"#,
    );
    dir.refuses("convert plan --to csv", "would be misread");
}

#[test]
fn lost_names_get_a_warning() {
    let printed = WorkDir::new().run("convert small.csv --to rcp");
    assert_eq!(printed.out, "3 1\n1\n3 1 1 3\n4 1 1 3\n2 0 0\n");
    assert!(printed.err.contains(".rcp has no names"));
}

#[test]
fn the_target_must_make_sense() {
    let dir = WorkDir::new();
    dir.refuses(
        "convert small.csv -o small.xlsx",
        "cannot tell which format",
    );
    dir.refuses(
        "convert small.csv -o no/small.toml",
        "folder does not exist",
    );
    dir.refuses("convert small.csv -o . --to csv", "it is a folder");
    dir.refuses("convert small.csv -o ./small.csv", "overwrite an input");
    assert_eq!(dir.read("small.csv"), SMALL);
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, File, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    use crate::work_dir::{Printed, SMALL, WorkDir};

    #[test]
    fn an_input_is_safe_under_any_name() {
        let dir = WorkDir::new();
        symlink("small.csv", dir.path("soft.csv")).unwrap();
        fs::hard_link(dir.path("small.csv"), dir.path("firm.csv")).unwrap();
        for files in [
            "small.csv -o soft.csv",
            "soft.csv -o small.csv",
            "small.csv -o firm.csv",
        ] {
            dir.refuses(&format!("convert {files}"), "overwrite an input");
        }
        let input = File::open(dir.path("small.csv")).unwrap();
        Printed::new(
            2,
            dir.command("convert - -o small.csv")
                .stdin(input)
                .output()
                .unwrap(),
        );
        assert_eq!(dir.read("small.csv"), SMALL);
    }

    #[test]
    fn a_file_is_replaced_whole_through_its_link_with_its_permissions() {
        let dir = WorkDir::new();
        dir.write("real/plan.toml", "old");
        let real = dir.path("real/plan.toml");
        fs::set_permissions(&real, Permissions::from_mode(0o640)).unwrap();
        symlink("real/plan.toml", dir.path("plan.toml")).unwrap();
        let reader = File::open(&real).unwrap();

        dir.run("convert small.csv -o plan.toml");
        assert!(dir.read("real/plan.toml").starts_with("format = 1"));
        assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
        assert_eq!(
            fs::metadata(&real).unwrap().permissions().mode() & 0o777,
            0o640
        );
        assert_eq!(fs::read_dir(dir.path("real")).unwrap().count(), 1);
    }

    #[test]
    fn devices_are_written_in_place() {
        let dir = WorkDir::new();
        let expected = dir.run("convert small.csv --to csv").out;
        assert_eq!(dir.run("convert small.csv --to csv -o /dev/null").out, "");
        assert_eq!(
            dir.run("convert small.csv --to csv -o /dev/stdout").out,
            expected
        );
    }
}
