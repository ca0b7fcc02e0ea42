//! `picoplan crosscheck` as users run it.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

use crate::emulator::{LINKS, PATIENCE, built, root};
use crate::relay::Relay;

/// The program, in the repository's root, with these words as its arguments.
pub fn picoplan(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_picoplan"));
    command.current_dir(root()).args(words.split_whitespace());
    command
}

/// A cross-check that does not give up on a busy machine.
pub fn crosscheck(words: &str) -> Command {
    picoplan(&format!(
        "crosscheck --timeout {} {words}",
        PATIENCE.as_secs()
    ))
}

pub fn emulated(link: &str) -> [String; 2] {
    built("picoplan.elf");
    [
        "--exec".into(),
        format!("firmware-example/emulate --link {link}"),
    ]
}

/// Standard output and standard error, of a command that ends with this code.
#[track_caller]
pub fn ends_with(code: i32, command: &mut Command) -> (String, String) {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(status.code(), Some(code), "{stdout}{stderr}");
    (stdout, stderr)
}

#[track_caller]
pub fn fails_with(code: i32, command: &mut Command, words: &[&str]) -> String {
    let (stdout, stderr) = ends_with(code, command);
    assert!(words.iter().all(|word| stderr.contains(word)), "{stderr}");
    stdout
}

/// The runs of a cross-check in which all must agree.
#[track_caller]
pub fn agreeing(command: &mut Command) -> Vec<Value> {
    let (json, _) = ends_with(0, command.args(["--format", "json"]));
    let runs: Vec<Value> = serde_json::from_str(&json).unwrap();
    for run in &runs {
        assert_eq!(
            (&run["match"], &run["device"]),
            (&true.into(), &run["host"])
        );
        assert!(run["host"]["activities"].is_array() && run["device_micros"].as_u64() > Some(0));
    }
    runs
}

fn solved(words: &str) -> String {
    ends_with(0, &mut picoplan(&format!("solve --format json {words}"))).0
}

#[test]
fn many_files_and_seeds_agree_over_both_links() {
    let files = [
        "examples/small.rcp",
        "examples/workshop.toml",
        "examples/five-projects.toml",
    ];
    for link in LINKS {
        let words = format!("{} --seed 5 --seeds 2 --schedules 60", files.join(" "));
        let runs = agreeing(crosscheck(&words).args(emulated(link)));
        let done = runs
            .iter()
            .map(|run| (run["file"].clone(), run["host"]["seed"].clone()));
        let asked = files
            .iter()
            .flat_map(|&file| [5, 6].map(|seed| (file.into(), seed.into())));
        assert_eq!(
            done.collect::<Vec<_>>(),
            asked.collect::<Vec<(Value, Value)>>()
        );
    }
}

#[test]
fn the_table_states_the_usual_budget() {
    let (table, _) = ends_with(0, crosscheck("examples/house.csv").args(emulated("usb")));
    assert!(
        table.ends_with("agree bit for bit on 1 run of at most 1000 schedules.\n"),
        "{table}"
    );
}

#[test]
fn the_device_gives_what_solve_gives_for_the_same_flags() {
    let earlier = tempfile::Builder::new().suffix(".json").tempfile().unwrap();
    fs::write(&earlier, solved("examples/house.csv")).unwrap();
    let replan = format!(
        "--from {} --now 6 --outage crane=1@15..25",
        earlier.path().display()
    );
    for words in [
        &format!("examples/house.csv --schedules 200 --capacity builders=5 {replan}"),
        "examples/five-projects.toml --schedules 50 --objective weighted --makespan-weight 2.5",
        "examples/plan.sm --algorithm paper --generations 9 --jumps 3",
    ] {
        let runs = agreeing(crosscheck(words).args(emulated("usb")));
        assert_eq!(runs[0]["device"], solved(words).parse::<Value>().unwrap());
    }
}

#[test]
fn a_time_limit_is_by_the_devices_timer() {
    for algorithm in ["default", "paper"] {
        let words = format!("examples/plan.sm --time-limit 0.1 --algorithm {algorithm}");
        let run = &agreeing(crosscheck(&words).args(emulated("usb")))[0];
        let micros = |field: &str| run[field].as_u64().unwrap();
        let slack = micros("device_longest_step_micros").max(micros("device_start_micros"));
        assert_eq!(run["ending"], "time limit");
        assert!((100_000..=100_000 + slack).contains(&micros("device_micros")));
    }
}

#[test]
fn a_serial_port_works_and_serves_one_host_after_another() {
    let relay = Relay::faithful();
    for _ in 0..2 {
        let mut command = crosscheck("examples/plan.sm --schedules 60 --baud 9600");
        assert_eq!(agreeing(command.args(relay.flags())).len(), 1);
    }
}

#[test]
fn ctrl_c_cancels_the_search_and_compares_what_was_done() {
    let relay = Relay::faithful();
    let mut command = crosscheck("examples/small.rcp --algorithm paper --format json --seeds 9");
    command
        .args(["--schedules", "1000000000"])
        .args(relay.flags());
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    relay.wait_for_a_report();
    ends_with(
        0,
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]),
    );

    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    let runs: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert!(matches!(&runs[..], [run] if run["match"] == true && run["ending"] == "cancelled"));
    let mut warnings = BufReader::new(&output.stderr[..]).lines();
    assert!(warnings.any(|line| line.unwrap().contains("interrupted after 1 of 9 runs")));
}

#[test]
fn what_the_device_cannot_do_is_said_before_any_run() {
    let large = tempfile::Builder::new().suffix(".rcp").tempfile().unwrap();
    fs::write(&large, format!("93 1\n5\n{}", "1 1 0\n".repeat(93))).unwrap();
    let too_large = format!("examples/small.rcp {}", large.path().display());
    for (words, cause) in [
        (
            &*too_large,
            "too large for the device: 93 activities, where the device holds 92",
        ),
        (
            "examples/small.rcp --algorithm paper --population 1000",
            "1000 individuals",
        ),
        (
            "examples/small.rcp --algorithm paper --elite 8",
            "small.rcp: an elite of 8",
        ),
        (
            "examples/small.rcp --exact-bytes 1000000",
            "1000000 bytes for the exact search",
        ),
        ("examples/small.rcp --islands 2", "not several islands"),
        ("examples/small.rcp missing.sm", "missing.sm"),
    ] {
        assert_eq!(
            fails_with(2, crosscheck(words).args(emulated("usb")), &[cause]),
            ""
        );
    }
}

#[test]
fn a_missing_or_silent_device_gives_exit_3_and_a_hint() {
    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("ttyACM0");
    let silent = Relay::altering(|_| Vec::new());
    let [_, silent_port] = silent.flags();
    for (flags, words) in [
        (
            ["--port", missing.to_str().unwrap()],
            ["cannot reach", "plugged in"],
        ),
        (
            ["--port", &silent_port],
            ["did not answer within 0.5 s", "right port"],
        ),
        (
            ["--exec", "exec sleep 1000"],
            ["did not answer", "firmware-example/emulate"],
        ),
        (["--exec", "cat"], ["did not answer", "standard input"]),
        (["--exec", "yes"], ["did not answer", "nothing else"]),
        (["--exec", "echo no luck >&2"], ["has closed", "no luck\n"]),
    ] {
        let mut command = picoplan("crosscheck examples/small.rcp --timeout 0.5");
        assert_eq!(fails_with(3, command.args(flags), &words), "");
    }
}

#[test]
fn a_command_that_is_busy_building_is_waited_for() {
    let building = "for i in $(seq 40); do printf . >&2; sleep 0.1; done; echo done >&2";
    let mut command = picoplan("crosscheck examples/small.rcp --timeout 2 --exec");
    fails_with(3, command.arg(building), &["done\n", "has closed"]);
}
