//! The cross-check can fail: each answer that is altered on the way is caught.

use std::process::Command;

use serde_json::Value;

use crate::command::{agreeing, crosscheck, fails_with, picoplan};
use crate::relay::{GREETING, Message, OUTCOME, REPORT, Relay};

/// It reports at 1, 10, 20 and 30 schedules, and ends at 40.
const RUN: &str = "examples/small.rcp --algorithm paper --schedules 40 --report-every 10";
/// Their starts take a byte each.
const ACTIVITIES: usize = 22;
/// The bytes of the outcome after the starts. They say that there is no conflict, and no modes.
const TAIL: usize = 2;

fn through(relay: &Relay) -> Command {
    let mut command = crosscheck(RUN);
    command.args(relay.flags());
    command
}

/// Changes the body of each reply of one kind, and mends its checksum.
fn forging(kind: u8, forge: fn(&mut Vec<u8>)) -> Relay {
    Relay::altering(move |mut message| {
        if message.kind == kind {
            forge(&mut message.body);
        }
        message.frame()
    })
}

fn differing(relay: &Relay, words: &[&str]) -> Value {
    let json = fails_with(1, through(relay).args(["--format", "json"]), words);
    let run = json.parse::<Value>().unwrap()[0].take();
    assert_eq!(run["match"], false);
    run
}

fn with_a_wrong_byte(message: &Message) -> Vec<u8> {
    let mut frame = message.frame();
    let last = frame.len() - 2;
    frame[last] = frame[last] % 255 + 1;
    frame
}

#[test]
fn the_report_at_which_the_digests_part_is_named() {
    let relay = forging(REPORT, |body| {
        *body.last_mut().unwrap() ^= u8::from(body[0] >= 3)
    });
    let run = differing(
        &relay,
        &["first parted at progress report 3, schedule 20: digest"],
    );
    assert_eq!(run["parted_at_report"], 3);
    assert!(fails_with(1, &mut through(&relay), &[]).contains("differ on 1 of 1 run"));
}

#[test]
fn another_count_is_caught() {
    let relay = forging(OUTCOME, |body| body[1] -= 1);
    differing(
        &relay,
        &[
            "progress report 5",
            "schedules 40 on the host, 39 on the device",
        ],
    );
}

#[test]
fn another_objective_is_caught() {
    differing(
        &forging(OUTCOME, |body| body[3] -= 1),
        &["objective", "misstates"],
    );
}

#[test]
fn an_infeasible_schedule_is_caught_by_the_verifier() {
    let relay = forging(OUTCOME, |body| *body.iter_mut().nth_back(TAIL).unwrap() = 0);
    let run = differing(&relay, &["infeasible", "and at 0 on the device"]);
    assert_eq!(
        (&run["device"]["status"], &run["parted_at_report"]),
        (&"rejected".into(), &Value::Null)
    );
}

#[test]
fn a_schedule_that_lacks_an_activity_is_caught() {
    let relay = forging(OUTCOME, |body| {
        let count = body.len() - TAIL - ACTIVITIES - 1;
        body[count] -= 1;
        body.remove(count + ACTIVITIES);
    });
    differing(
        &relay,
        &["infeasible", &format!("{} starts", ACTIVITIES - 1)],
    );
}

#[test]
fn a_false_claim_of_infeasibility_is_caught() {
    let relay = forging(OUTCOME, |body| {
        // A conflict of no constraints: its length, that it is not minimal, and twelve empty entries.
        let conflict = body.len() - TAIL;
        body[conflict] = 1;
        body.extend([0; 14]);
    });
    differing(&relay, &["only the device claims that no schedule exists"]);
}

#[test]
fn another_revision_or_version_is_said_before_the_run() {
    let revision = forging(GREETING, |body| body[2] = 9);
    assert_eq!(
        fails_with(2, &mut through(&revision), &["revision 9", "revision 1"]),
        ""
    );
    let version = forging(GREETING, |body| body[0] = 2);
    fails_with(2, &mut through(&version), &["version 2 of the protocol"]);
}

#[test]
fn a_report_that_fails_its_checksum_is_a_failure_of_the_link() {
    let relay = Relay::altering(|message| match (message.kind, message.body[0]) {
        (REPORT, 2) => with_a_wrong_byte(&message),
        _ => message.frame(),
    });
    fails_with(3, &mut through(&relay), &["report 2 was damaged or lost"]);
}

#[test]
fn an_outcome_that_fails_its_checksum_is_a_failure_of_the_link() {
    let relay = Relay::altering(|message| match message.kind {
        OUTCOME => with_a_wrong_byte(&message),
        _ => message.frame(),
    });
    let mut command = picoplan(&format!("crosscheck {RUN} --timeout 15"));
    fails_with(3, command.args(relay.flags()), &["damages frames"]);
}

#[test]
fn noise_between_frames_and_a_damaged_request_are_got_over() {
    let mut is_first = true;
    let disturb = move |bytes: &[u8]| match bytes.len() > 100 && std::mem::take(&mut is_first) {
        true => [&bytes[..50], &bytes[51..]].concat(),
        false => bytes.to_vec(),
    };
    let relay = Relay::new(disturb, |message| {
        [b"noise".to_vec(), message.frame()].concat()
    });
    assert_eq!(agreeing(&mut through(&relay))[0]["reports"], 5);
}
