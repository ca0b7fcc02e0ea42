//! Planning again from what has really happened.

use serde_json::{Value, json};

use crate::work_dir::{WorkDir, generated};

/// The crane fails in mid-lift. `lift` runs from 3 and takes 6, and `wire` follows it.
const FAILURE: &str = "--from replan-before.csv --now 5 --outage crane=1@5..8";

/// Solves into `file`, has `verify` check that with the same flags, and returns the JSON.
#[track_caller]
fn solved(dir: &WorkDir, line: &str, file: &str) -> Value {
    dir.run(&format!("solve {line} --schedules 300 --output {file}"));
    dir.run(&format!("verify {line} {file}"));
    dir.json(&format!("solve {line} --schedules 300"))
}

fn spans(times: &[(u32, u32)]) -> Value {
    times
        .iter()
        .map(|(from, until)| json!({ "from": from, "until": until }))
        .collect()
}

#[test]
fn a_pause_shows_in_the_result_the_table_and_the_chart() {
    let dir = WorkDir::with_model_cases();
    let result = solved(&dir, &format!("replan.csv {FAILURE}"), "paused.csv");
    let lift = json!({ "id": "lift", "start": 3, "finish": 12, "state": "paused", "pauses": spans(&[(5, 8)]) });
    assert_eq!(result["activities"][1], lift);
    assert_eq!(result["interrupted"][0]["cause"]["resource"], "crane");
    assert_eq!(result["resized"], json!([]));
    assert_eq!(result["resources"][1]["utilisation"].to_string(), "0.5455");
    assert!(dir.read("paused.csv").contains("lift,3,12,,,5..8\n"));

    let table = dir
        .run(&format!("solve replan.csv {FAILURE} --gantt chart.svg"))
        .out;
    for part in [
        "█╌╌",
        "done",
        "paused  lift     5   8  outage of 1 `crane` from 5 to 8",
    ] {
        assert!(table.contains(part), "{table}");
    }
    assert!(dir.read("chart.svg").contains("paused from 5 to 8"));
}

#[test]
fn a_result_with_pauses_serves_at_any_later_time() {
    let dir = WorkDir::with_model_cases();
    for file in ["first.json", "first.csv"] {
        solved(
            &dir,
            "replan.csv --from replan-before.csv --now 4 --outage crane=1@5..8",
            file,
        );
        for now in 4..16 {
            let line = format!("replan.csv --from {file} --now {now} --outage crane=1@5..8");
            let result = solved(&dir, &line, "later.json");
            assert_eq!(result["activities"][1]["pauses"], spans(&[(5, 8)]), "{now}");
            assert_eq!(
                (&result["makespan"], &result["moved"]),
                (&json!(14), &json!([])),
                "{now}"
            );
        }
    }
    for (flags, pauses, makespan) in [
        ("--now 4", Value::Null, 11),
        ("--now 6", spans(&[(5, 6)]), 12),
        ("--now 7 --outage crane=1@5..10", spans(&[(5, 10)]), 16),
        (
            "--now 9 --outage crane=1@10..11",
            spans(&[(5, 8), (10, 11)]),
            15,
        ),
    ] {
        let result = solved(
            &dir,
            &format!("replan.csv --from first.json {flags}"),
            "second.json",
        );
        assert_eq!(
            (&result["activities"][1]["pauses"], &result["makespan"]),
            (&pauses, &json!(makespan))
        );
    }
    let result = solved(&dir, "replan.csv --from second.json --now 12", "third.json");
    assert_eq!(
        result["activities"][1]["pauses"],
        spans(&[(5, 8), (10, 11)])
    );
    assert_eq!(result["activities"][1]["finish"], 13);
}

#[test]
fn verify_rejects_a_wrong_pause() {
    let dir = WorkDir::with_model_cases();
    for (lift, cause) in [
        ("3,11,5..7", "overloaded at time 7"),
        ("3,12,6..9", "has the pause 6..9"),
        ("3,9,", "overloaded at time 5"),
        ("3,11,5..8", "it finishes at 12"),
        ("2,12,5..8", "it began at 3"),
        ("3,13,5..8 9..10", "has the pauses 5..8 9..10"),
    ] {
        dir.write(
            "wrong.csv",
            format!("id,start,finish,pauses\ndig,0,3,\nlift,{lift}\nwire,20,22,\n"),
        );
        let verdict = dir
            .ends(1, &format!("verify replan.csv wrong.csv {FAILURE}"))
            .out;
        assert!(verdict.contains(cause), "{lift}: {verdict}");
    }
}

#[test]
fn an_abandoned_attempt_is_carried_along_and_outdates_the_actual_start() {
    let dir = WorkDir::with_model_cases();
    let flags = "--outage crane=1@5..8 --if-interrupted restart";
    let plan = dir
        .read("replan-progress.csv")
        .replace("0,4,", "0,3,")
        .replace(",7,", ",,");
    dir.write("begun.csv", plan);
    solved(&dir, &format!("begun.csv --now 5 {flags}"), "first.csv");
    for now in [5, 7, 9, 20] {
        let result = solved(
            &dir,
            &format!("begun.csv --from first.csv --now {now} {flags}"),
            "later.json",
        );
        let lift = &result["activities"][1];
        assert_eq!(
            (&lift["start"], &lift["abandoned"]),
            (&json!(8), &spans(&[(3, 5)])),
            "{now}"
        );
    }
}

#[test]
fn each_move_names_its_event() {
    let dir = WorkDir::new();
    dir.write(
        "before.csv",
        "id,start,finish\na,0,4\nb,4,6\nc,4,7\nd,7,8\n",
    );
    let plan = |a: &str, more: &str| {
        format!(
            "id,duration,predecessors,actual start,deadline,crew\ncapacity,,,,,2\na,{a},,1\nb,2,a,,,1\nc,3,a,,,1\nd,1,b c,,,1\n{more}"
        )
    };
    for (a, more, flags, kind, subject) in [
        ("6,,", "", "", "overrun", "a"),
        ("3,,", "", "", "shortened", "a"),
        ("4,,1", "", "", "late_start", "a"),
        ("4,,", "", "--outage crew=2@4..6", "outage", "crew"),
        ("4,,", "", "--capacity crew=1", "capacity", "crew"),
        ("4,,", "e,3,a,,7,2\n", "", "added", "e"),
    ] {
        dir.write("plan.csv", plan(a, more));
        let result = solved(
            &dir,
            &format!("plan.csv --from before.csv --now 2 {flags}"),
            "new.json",
        );
        let moved = result["moved"].as_array().unwrap();
        assert!(moved.iter().any(|change| change["id"] == "d"), "{result}");
        for cause in moved.iter().map(|change| &change["cause"]) {
            assert!(
                cause["kind"] == kind && (cause["id"] == subject || cause["resource"] == subject),
                "{result}"
            );
        }
    }
    dir.write("plan.csv", plan("4,,", ""));
    dir.write("idle.csv", "id,start\na,0\nb,4\nc,4\nd,9\n");
    assert_eq!(
        dir.json("solve plan.csv --from idle.csv")["moved"][0]["cause"]["kind"],
        "better_plan"
    );
}

#[test]
fn the_past_is_a_fact_and_what_it_breaks_gets_a_warning() {
    let dir = WorkDir::with_model_cases();
    let printed = dir.run("solve replan-progress.csv --format json");
    assert!(
        printed
            .err
            .contains("breaks a link, which no longer binds: `lift`"),
        "{}",
        printed.err
    );
    assert_eq!(
        (&printed.json()["now"], &printed.json()["makespan"]),
        (&json!(4), &json!(13))
    );

    dir.write("late.csv", "id,duration,predecessors,deadline,actual start,actual finish\na,2,,3,0,4\nb,1,aFS+0..1,,7,8\n");
    let warnings = dir.run("solve late.csv").err;
    assert!(
        warnings.contains("breaks a deadline") && warnings.contains("breaks a maximal lag"),
        "{warnings}"
    );
}

#[test]
fn actual_starts_alone_are_fixed_starts() {
    let dir = WorkDir::new();
    dir.write(
        "plan.csv",
        "id,duration,predecessors,actual start\na,2,,\nb,1,a,5\n",
    );
    let result = dir.json("solve plan.csv");
    assert_eq!(
        result["activities"],
        json!([{ "id": "a", "start": 0, "finish": 2 }, { "id": "b", "start": 5, "finish": 6 }])
    );
    assert!(
        dir.run("convert plan.csv --to toml")
            .out
            .starts_with("format = 1")
    );
}

#[test]
fn actuals_that_contradict_each_other_are_refused() {
    let dir = WorkDir::with_model_cases();
    for (cells, cause) in [
        ("4,2,", "before its actual start of 4"),
        ("0,2,1", "but 1 of its work remains"),
        ("0,7,", "but it is only 6 now"),
        ("-1,2,", "is negative"),
    ] {
        dir.write(
            "bad.csv",
            format!("id,duration,actual start,actual finish,remaining\na,3,{cells}\n"),
        );
        dir.refuses("solve bad.csv --now 6", cause);
    }
    dir.refuses(
        "solve replan.csv --from replan-before.csv --now 2 --capacity crew=1",
        "`dig` is not finished and needs 2",
    );
}

#[test]
fn a_converted_plan_keeps_its_history() {
    let dir = WorkDir::with_model_cases();
    solved(&dir, &format!("replan.csv {FAILURE}"), "paused.json");
    solved(
        &dir,
        &format!("replan.csv {FAILURE} --if-interrupted restart"),
        "restarted.json",
    );
    for (line, targets) in [
        ("replan-progress.csv", "toml json csv"),
        ("replan-progress.csv --now 6", "toml json"),
        (
            "replan-overrun.csv --from replan-before.csv --now 4",
            "toml json",
        ),
        ("replan.csv --from paused.json --now 9", "toml json"),
        ("replan.csv --from restarted.json --now 9", "toml json"),
        (
            &format!("replan.csv {FAILURE} --if-interrupted restart"),
            "toml json",
        ),
    ] {
        let direct = dir.json(&format!("solve {line}"));
        for target in targets.split(' ') {
            dir.run(&format!("convert {line} --output copy.{target}"));
            assert_eq!(
                dir.json(&format!("solve copy.{target}"))["activities"],
                direct["activities"],
                "{line}"
            );
        }
        assert!(dir.read("copy.toml").starts_with("format = 2"));
        dir.refuses(&format!("convert {line} --to rcp"), "would lose");
    }
}

#[test]
fn a_long_chain_of_failures_keeps_the_past_and_all_the_work() {
    let dir = WorkDir::new();
    dir.write("plan.csv", generated(30, 20));
    for choice in ["resume", "restart"] {
        let mut before = solved(&dir, "plan.csv", "0.json");
        let mut interruptions = 0;
        for step in 1..12 {
            let (now, resource) = (3 * step, ["w", "x", "y"][step % 3]);
            let outage = format!("{resource}=16@{}..{}", now + step % 2, now + 5);
            let line = format!(
                "plan.csv --from {}.json --now {now} --outage {outage} --if-interrupted {choice}",
                step - 1
            );
            let after = solved(&dir, &line, &format!("{step}.json"));
            assert_eq!(after["resized"], json!([]), "{line}");
            for (old, new) in
                (0..30).map(|at| (&before["activities"][at], &after["activities"][at]))
            {
                if old["finish"].as_u64() <= Some(now as u64) {
                    assert!(
                        ["start", "finish", "pauses", "abandoned"]
                            .iter()
                            .all(|key| old[key] == new[key]),
                        "{line}: {old} {new}"
                    );
                }
            }
            interruptions += after["interrupted"].as_array().map_or(0, Vec::len);
            before = after;
        }
        assert!(interruptions > 3);
    }
}
