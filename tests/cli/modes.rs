//! Modes and budgets, from the files that state them to the reports that show them.

use serde_json::{Value, json};

use crate::formats::fixture;
use crate::work_dir::WorkDir;

/// `modes.toml` as a task table. The money pays for the digger or for the delivery.
const SITE: &str = "\
id,mode,duration,predecessors,crew,money
capacity,,,,3,
budget,,,,,9
dig,by hand,6,,2,1
dig,hired digger,2,,1,6
pour,mixed on site,4,dig,3,2
pour,delivered,1,,1,5
";
const EITHER: &str = "id,duration,resources\nA,3,Fitter or Welder\nB,2,Fitter\nC,4,Welder\n";

fn work_dir() -> WorkDir {
    let dir = WorkDir::with_model_cases();
    dir.write("site.csv", SITE);
    dir.write("either.csv", EITHER);
    for name in ["modes.mm", "three-jobs.fjs"] {
        dir.write(name, fixture(&format!("formats/{name}")));
    }
    dir
}

fn each(result: &Value, key: &str) -> Value {
    let activities = result["activities"].as_array().unwrap();
    activities
        .iter()
        .map(|activity| activity[key].clone())
        .collect()
}

#[test]
fn every_report_shows_the_modes_and_what_is_left() {
    let dir = work_dir();
    let result = dir.json("solve site.csv --gantt site.svg");
    assert_eq!(result, dir.json("solve modes.toml"));
    assert_eq!(each(&result, "mode"), json!([2, 1]));
    assert_eq!(each(&result, "finish"), json!([2, 6]));
    assert_eq!(
        result["budgets"],
        json!([{ "name": "money", "capacity": 9, "used": 8, "left": 1 }])
    );
    assert_eq!(result["resources"][0]["utilisation"], json!(0.7778));
    let table = dir.run("solve site.csv").out;
    assert!(
        table.contains("hired digger") && table.contains("money: 1 left of 9"),
        "{table}"
    );
    let csv = dir.run("solve site.csv --format csv");
    assert!(
        csv.out
            .contains("mode,mode_name\ndig,0,2,,,2,hired digger\n"),
        "{csv:?}"
    );
    assert!(csv.err.contains("money: 1 left of 9"));
    let chart = dir.read("site.svg");
    assert!(chart.contains("dig (hired digger)") && chart.contains("money: 1 left"));
    assert_eq!(result["exact_bytes"], 2 << 20);
    assert_eq!(
        dir.json("solve site.csv --capacity money=11 --islands 3")["makespan"],
        3
    );
}

#[test]
fn a_budget_that_no_modes_meet_is_named_with_its_line() {
    let result = work_dir()
        .ends(1, "solve modes.toml --capacity money=2 --format json")
        .json();
    let text = "`money` has a budget of 2, and the work needs at least 3";
    assert_eq!(
        result["conflict"],
        json!([{ "kind": "budget", "resource": "money", "text": text }])
    );
    let dir = work_dir();
    dir.write("poor.csv", SITE.replace(",9", ",2.5"));
    assert_eq!(
        dir.ends(1, "solve poor.csv --format json").json()["conflict"][0]["line"],
        3
    );
}

#[test]
fn an_outage_in_a_conflict_has_its_line() {
    let dir = work_dir();
    dir.write(
        "late.toml",
        "format = 2\nresources = [{ name = 'rig', capacity = 1 }]\n\
        outages = [{ resource = 'rig', units = 1, from = 0, until = 5 }]\n\
        activities = [{ id = 'a', duration = 2, deadline = 6, demands = { rig = 1 } }]\n",
    );
    let result = dir.ends(1, "solve late.toml --format json").json();
    let mut conflict = result["conflict"].as_array().unwrap().iter();
    assert_eq!(
        conflict.find(|entry| entry["kind"] == "outage").unwrap()["line"],
        3
    );
}

#[test]
fn a_table_may_state_modes_and_budgets_in_several_ways() {
    let dir = work_dir();
    let flagged = "--column money=budget --capacity money=9";
    for (table, flags) in [
        (SITE.replace("budget,,,,,9\n", ""), flagged),
        (SITE.replace("dig,hired", ",hired"), ""),
        (SITE.replace("1,,1,5", "1,dig,1,5"), ""),
        (
            SITE.replace("dig,hired digger,2,,1,6\n", "") + "dig,hired digger,2,,1,6\n",
            "",
        ),
    ] {
        dir.write("plan.csv", &table);
        let result = dir.json(&format!("solve plan.csv {flags}"));
        assert_eq!(each(&result, "finish"), json!([2, 6]), "{table}");
    }
    dir.write("plan.csv", SITE.replace("dig,hired", "Dig,hired"));
    assert!(
        dir.run("solve plan.csv --capacity money=20")
            .err
            .contains("`dig` and `Dig` are read as two")
    );
    dir.write("plan.csv", "id,duration\nBudget,3\n");
    assert_eq!(dir.json("solve plan.csv")["makespan"], 3);
}

#[test]
fn choices_of_resources_multiply_and_add_up() {
    let dir = work_dir();
    dir.write(
        "plan.csv",
        "id,duration,resources\nA,3,\"Ann or Bo, Ann or Cy\"\nB,3,Cy\n",
    );
    let result = dir.json("solve plan.csv");
    assert_eq!(each(&result, "mode"), json!([3, null]));
    assert_eq!(result["activities"][0]["mode_name"], "Bo, Ann");
    dir.write("plan.csv", "id,duration,resources\nA,3,\"Ann, Bo or Cy\"\n");
    assert!(
        dir.run("solve plan.csv")
            .err
            .contains("only `Bo or Cy` is read as a choice")
    );
}

#[test]
fn faulty_modes_and_budgets_are_refused() {
    let dir = work_dir();
    let toml = dir.read("modes.toml");
    let many = String::from_iter((1..=256).map(|mode| format!("a,{mode},1\n")));
    let budgets = String::from_iter((1..=17).map(|n| format!(",b{n}")));
    for (text, flags, cause) in [
        (
            SITE.replace("1,,1,5", "1,pour,1,5"),
            "",
            "the modes of `pour` differ",
        ),
        (
            SITE.replace("hired digger", "by hand"),
            "",
            "duplicate id `dig`",
        ),
        (
            SITE.replace("3,\n", "3,4\n"),
            "",
            "both a capacity and a budget",
        ),
        (
            SITE.replace("budget,,,,,9\n", ""),
            "--column money=budget",
            "has no amount",
        ),
        (
            SITE.to_owned(),
            "--outage money=1@0..2",
            "`money` is a budget",
        ),
        (
            SITE.to_owned(),
            "--capacity crew=0",
            "`dig` can run in none of its modes",
        ),
        (SITE.to_owned(), "--algorithm paper", "cannot choose modes"),
        (
            format!("id,mode,duration\n{many}"),
            "",
            "modes of one activity: the limit is 255",
        ),
        (
            format!("id,duration{budgets}\nbudget,{}\na,1\n", ",1".repeat(17)),
            "",
            "budgets: the limit is 16",
        ),
        (
            toml.replace("format = 2", "format = 1"),
            "",
            "needs format 2",
        ),
        (
            toml.replace("id = \"dig\"", "id = \"dig\"\nduration = 1"),
            "",
            "`modes` beside",
        ),
        (
            toml.replace("id = \"dig\"", "id = \"dig\"\nactual_mode = 3"),
            "",
            "its modes are 1 to 2",
        ),
        (
            dir.read("modes.mm")
                .replace("         3     6       1    1    0\n", ""),
            "",
            "lacks some of the 3 modes of job 2",
        ),
        ("1 2 1\n1 1 3 4\n".to_owned(), "", "unknown machine 3"),
        ("2 2 1\n1 1 2 4\n1 2 1\n".to_owned(), "", "cut off"),
    ] {
        dir.write("plan", text);
        dir.refuses(&format!("solve plan {flags}"), cause);
    }
}

#[test]
fn a_doubly_constrained_resource_is_a_resource_and_a_budget() {
    let dir = work_dir();
    let result = dir.json("solve modes.mm");
    assert_eq!(result["makespan"], 5);
    assert_eq!(each(&result, "mode"), json!([null, 2, 2, 1, null]));
    assert_eq!(result["resources"][1]["name"], "D1");
    assert_eq!(
        result["budgets"][1],
        json!({ "name": "D1-total", "capacity": 4, "used": 2, "left": 2 })
    );
    assert_eq!(
        dir.json("solve modes.mm --capacity D1-total=0")["makespan"],
        10
    );
    dir.write(
        "repeated.mm",
        dir.read("modes.mm")
            .replace("         2     5", "  3      2     5"),
    );
    assert_eq!(dir.json("solve repeated.mm"), result);
}

#[test]
fn a_flexible_job_shop_is_read_under_any_name_and_from_either_first_machine() {
    let dir = work_dir();
    for (text, machine) in [
        ("2 2 1.5\n1 2 1 3 2 4\n1 1 1 2\n", "M2"),
        ("2 2\n1 2 1 3 2 4\n1 1 1 2\n", "M2"),
        ("2 2 1.5\n1 2 0 3\n1 4\n1 1 0 2\n", "M1"),
    ] {
        for name in ["shop.fjs", "shop"] {
            dir.write(name, text);
            let result = dir.json(&format!("solve {name}"));
            assert_eq!(each(&result, "id"), json!(["1:1", "2:1"]));
            assert_eq!(each(&result, "finish"), json!([4, 2]));
            assert_eq!(result["activities"][0]["mode_name"], machine);
        }
    }
}

#[test]
fn converting_keeps_modes_and_budgets_or_refuses() {
    let dir = work_dir();
    for file in ["site.csv", "either.csv", "modes.mm", "three-jobs.fjs"] {
        let result = dir.json(&format!("solve {file}"));
        for copy in ["copy.csv", "copy.toml", "copy.json"] {
            dir.run(&format!("convert {file} --output {copy}"));
            assert_eq!(
                dir.json(&format!("solve {copy}")),
                result,
                "{file} as {copy}"
            );
        }
        dir.refuses(&format!("convert {file} --to rcp"), "would lose the modes");
    }
}

#[test]
fn a_portfolio_shares_its_budgets() {
    let dir = work_dir();
    let result = dir.json("solve either.csv site.csv modes.toml --capacity money=6");
    assert_eq!(
        each(&result, "mode"),
        json!([result["activities"][0]["mode"], null, null, 1, 1, 1, 1])
    );
    assert_eq!(result["budgets"][0]["left"], 0);
    dir.write("other.csv", "id,duration,money\ncapacity,,9\na,1,1\n");
    dir.refuses("solve site.csv other.csv", "a budget in one file");
}

#[test]
fn verify_goes_by_the_stated_modes() {
    let dir = work_dir();
    for (rows, flags, code, verdict) in [
        ("dig,0,2,\npour,2,mixed on site,\n", "", 0, "makespan 6"),
        ("dig,0,,6\npour,6,,7\n", "", 0, "makespan 7"),
        (
            "dig,0,2,\npour,2,2,\n",
            "",
            1,
            "`money` is exceeded: the work consumes 11",
        ),
        ("dig,0,1,\npour,2,1,\n", "", 1, "holds it until 6"),
        ("dig,0,1,2\npour,6,1,\n", "", 1, "its duration is 6"),
        ("dig,0,3,\npour,6,1,\n", "", 1, "unknown mode `3`"),
        ("dig,0,,\npour,6,1,\n", "", 1, "does not say which"),
        (
            "dig,0,2,\npour,2,1,\n",
            "--capacity crew=2",
            1,
            "which needs 3 of resource `crew`",
        ),
        (
            "dig,0,2,\npour,6,1,\n",
            "--from before.csv --now 1",
            1,
            "has begun in mode 1",
        ),
    ] {
        dir.write("before.csv", "id,start,mode\ndig,0,1\npour,6,1\n");
        dir.write("schedule.csv", format!("id,start,mode,finish\n{rows}"));
        let printed = dir.ends(code, &format!("verify site.csv schedule.csv {flags}"));
        assert!(printed.out.contains(verdict), "{rows}{printed:?}");
    }
}

#[test]
fn begun_work_keeps_its_mode_and_a_new_mode_is_a_move() {
    let dir = work_dir();
    dir.write(
        "before.csv",
        "id,start,finish,mode\ndig,0,6,1\npour,6,10,1\n",
    );
    let flags = "site.csv --from before.csv --now 1";
    let result = dir.json(&format!("solve {flags}"));
    assert_eq!(each(&result, "mode"), json!([1, 2]));
    let moved = &result["moved"][0];
    assert_eq!(
        [
            &moved["from"],
            &moved["to"],
            &moved["from_mode"],
            &moved["to_mode"]
        ],
        [6, 6, 1, 2]
    );
    assert_eq!(result["resized"], json!([]));
    assert!(
        dir.run(&format!("solve {flags}"))
            .out
            .contains("mixed on site -> delivered")
    );
    dir.run(&format!("convert {flags} --output saved.toml"));
    assert_eq!(
        dir.json("solve saved.toml")["activities"],
        result["activities"]
    );

    dir.run("solve site.csv --output rich.json");
    let poorer = dir.json("solve site.csv --from rich.json --capacity money=7");
    assert_eq!(poorer["moved"][0]["cause"]["kind"], "budget");
}

#[test]
fn an_outage_moves_work_to_the_other_machine() {
    let dir = work_dir();
    dir.run("solve either.csv --output before.json");
    let result = dir.json("solve either.csv --from before.json --outage Fitter=1@2..20");
    assert_eq!(result["activities"][0]["mode_name"], "Welder");
    assert_eq!(result["moved"][0]["cause"]["kind"], "outage");

    dir.write("one.csv", "id,duration,resources\nA,4,Fitter or Welder\n");
    dir.write("before.csv", "id,start,mode\nA,0,1\n");
    let flags = "--from before.csv --now 2 --outage Fitter=1@2..20";
    assert_eq!(dir.json(&format!("solve one.csv {flags}"))["makespan"], 22);
    let again = dir.json(&format!("solve one.csv {flags} --if-interrupted restart"));
    assert_eq!(again["makespan"], 6);
    assert_eq!(
        again["resources"][0]["peak"], 1,
        "the lost work was the fitter's"
    );
}

#[test]
fn an_actual_start_on_one_row_gives_the_mode() {
    let dir = work_dir();
    dir.write(
        "plan.csv",
        "id,mode,duration,actual start\na,fast,2,\na,slow,5,0\n",
    );
    dir.run("convert plan.csv --output copy.toml --now 1");
    assert_eq!(dir.json("solve plan.csv --now 1")["makespan"], 5);
    assert_eq!(dir.json("solve copy.toml")["makespan"], 5);
    dir.write(
        "plan.csv",
        "id,mode,duration,actual start\na,fast,2,0\na,slow,5,0\n",
    );
    assert!(
        dir.run("solve plan.csv --now 1")
            .err
            .contains("is taken to be in mode 1")
    );
}

#[test]
fn the_chart_has_each_operation_on_its_machine_s_row_too() {
    let dir = work_dir();
    dir.run("solve either.csv --gantt either.svg");
    let chart = dir.read("either.svg");
    assert_eq!(chart.matches("start 0, finish 4, duration 4").count(), 2);
    assert!(!chart.contains("peak 1 of 1"));
}
