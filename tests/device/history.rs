//! History, deadlines, maximal lags and conflicts cross the wire, and the device agrees on them.

use serde_json::{Value, json};

use crate::command::{agreeing, crosscheck, emulated, ends_with, picoplan};

const CASES: &str = "tests/fixtures/model";

#[test]
fn a_pause_a_restart_and_actual_times_agree() {
    let failure =
        format!("replan.csv --from {CASES}/replan-before.csv --now 5 --outage crane=1@5..8");
    for (words, key, value) in [
        (&*failure, "pauses", json!([{ "from": 5, "until": 8 }])),
        (
            &format!("{failure} --if-interrupted restart"),
            "start",
            json!(8),
        ),
        ("replan-progress.csv --now 6", "finish", json!(13)),
    ] {
        let runs = agreeing(crosscheck(&format!("{CASES}/{words}")).args(emulated("usb")));
        assert_eq!(runs[0]["device"]["activities"][1][key], value, "{words}");
    }
}

#[test]
fn deadlines_and_maximal_lags_agree_with_the_memory_that_the_device_offers() {
    for (file, makespan) in [("deadline.csv", 13), ("no-wait.csv", 16)] {
        let words = format!("{CASES}/{file} --schedules 1000");
        let device = &agreeing(crosscheck(&words).args(emulated("usb")))[0]["device"];
        let bytes = device["exact_bytes"].as_u64().unwrap();
        assert!(
            device["makespan"] == makespan && (1..2 << 20).contains(&bytes),
            "{device}"
        );
        let solve = format!("solve {words} --exact-bytes {bytes} --format json");
        assert_eq!(
            *device,
            ends_with(0, &mut picoplan(&solve))
                .0
                .parse::<Value>()
                .unwrap()
        );
    }
}

#[test]
fn an_infeasible_plan_gives_the_same_conflict() {
    let mut command = crosscheck(&format!("{CASES}/deadlines-clash.csv --format json"));
    let runs: Value = ends_with(0, command.args(emulated("uart")))
        .0
        .parse()
        .unwrap();
    assert_eq!(
        (&runs[0]["match"], &runs[0]["status"]),
        (&json!(true), &json!("infeasible"))
    );
    assert_eq!(runs[0]["conflict"].as_array().unwrap().len(), 3);
}
