//! Several files as one plan.

use serde_json::json;

use super::{each, fixture};
use crate::work_dir::WorkDir;

fn dir() -> WorkDir {
    let dir = WorkDir::new();
    dir.write("a.sm", fixture("formats/release.sm"));
    dir.write("b.rcp", fixture("cases/no-dummies.rcp"));
    dir.write("two.csv", fixture("cases/two-projects.csv"));
    dir
}

#[test]
fn each_file_is_a_project_on_one_pool() {
    let plan = dir().json("convert a.sm a.sm --weight 2=1.5");
    assert_eq!(
        plan["projects"],
        json!([{"name": "1"}, {"name": "2", "weight": 1.5}])
    );
    assert_eq!(plan["resources"].as_array().unwrap().len(), 2);
    assert_eq!(plan["activities"][7]["id"], "2:4");
    assert_eq!(plan["activities"][7]["predecessors"], json!(["2:2", "2:3"]));
}

#[test]
fn differing_capacities_need_a_flag_each() {
    let dir = dir();
    dir.refuses(
        "solve a.sm b.rcp",
        "capacities differ: `R1` has a capacity of 3 in one and 4",
    );
    dir.refuses("solve a.sm b.rcp --capacity R1=5", "with --capacity R2=N");
    for spelling in ["R1=5", "r1=5", "1=5", "R 1=5"] {
        let mut convert = dir.command("convert a.sm b.rcp -o both.toml --capacity 2=9 --capacity");
        assert!(convert.arg(spelling).status().unwrap().success());
        let resources = json!([{"name": "R1", "capacity": 5}, {"name": "R2", "capacity": 9}]);
        assert_eq!(dir.json("convert both.toml")["resources"], resources);
    }
}

#[test]
fn resources_meet_by_name_and_projects_keep_theirs() {
    let dir = dir();
    dir.write("c.csv", "id,duration,van,RIG\ncapacity,,1,2\nc,0.5,1,2\n");
    let plan = dir.json("convert two.csv c.csv");
    assert_eq!(
        each(&plan, "project"),
        json!(["1:A", "1:A", "1:B", "1:B", "2"])
    );
    assert_eq!(
        plan["activities"][4]["demands"],
        json!({"rig": 2, "van": 1})
    );
}

#[test]
fn a_flag_may_name_a_column_that_one_file_has() {
    let dir = dir();
    dir.write("c.csv", "id,duration,van\nc,1,2\n");
    let plan = dir.json("convert two.csv c.csv --capacity van=2");
    assert_eq!(plan["activities"][4]["demands"], json!({"van": 2}));
}

#[test]
fn an_outage_that_two_files_state_is_one_outage() {
    let dir = dir();
    dir.write(
        "v.toml",
        "format = 1\nactivities = []\nresources = [{ name = 'van', capacity = 2 }]\n\
        outages = [{ resource = 'van', units = 1, from = 0, until = 2 }]\n",
    );
    assert_eq!(
        dir.json("convert v.toml v.toml")["outages"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
}

#[test]
fn units_of_time_are_not_mixed() {
    let dir = dir();
    dir.write("days.csv", "id,duration\n1,2 days\n");
    dir.write("hours.csv", "id,duration\n1,2 hours\n");
    dir.refuses(
        "solve days.csv hours.csv",
        "the time unit of `hours.csv` differs",
    );
}
