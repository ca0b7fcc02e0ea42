//! Budgets, time limits and Ctrl-C, and the flags that replay a stopped run.

use crate::work_dir::{Printed, WorkDir};

/// Runs the flags from standard error in place of those that stopped the run.
#[track_caller]
fn assert_replays(dir: &WorkDir, line: &str, stopped: &Printed) {
    let (_, flags) = stopped.err.split_once("replay with:").expect(&stopped.err);
    let replayed = dir.run(&format!("{line} {flags}"));
    assert_eq!(replayed.out, stopped.out, "{flags}");
    assert!(!replayed.err.contains("replay with"), "{flags}");
}

#[test]
fn the_budget_is_met_exactly() {
    let dir = WorkDir::new();
    for search in [
        "",
        "--islands 3",
        "--algorithm paper",
        "--algorithm paper --islands 2",
    ] {
        for budget in [1, 2, 100, 601] {
            let result = dir.json(&format!("solve hard.csv {search} --schedules {budget}"));
            assert_eq!(result["schedules"], budget, "{search}");
        }
    }
}

#[test]
fn a_run_that_the_clock_stops_is_replayed() {
    let dir = WorkDir::new();
    for (format, search) in [
        ("json", "--seed 5"),
        ("table", "--schedules 1000000000"),
        ("json", "--islands 3 --threads 2"),
        ("json", "--pace 200 --islands 2"),
        ("json", "--algorithm paper --population 12 --jumps 3"),
        (
            "json",
            "--algorithm paper --generations 100000000 --islands 2",
        ),
    ] {
        let line = format!("solve hard.csv --format {format}");
        let stopped = dir.run(&format!("{line} {search} --time-limit 0.15"));
        assert!(
            stopped.err.contains("\nstopped at the time limit"),
            "{search}"
        );
        assert_replays(&dir, &line, &stopped);
    }
}

#[test]
fn the_shortest_time_still_gives_a_schedule() {
    let (dir, line) = (WorkDir::new(), "solve hard.csv --format json");
    let stopped = dir.run(&format!("{line} --time-limit 1e-12"));
    assert_eq!(stopped.json()["schedules"], 1);
    assert_replays(&dir, line, &stopped);
}

#[test]
fn a_proof_ends_a_time_limited_run() {
    let (dir, line) = (
        WorkDir::new(),
        "solve small.csv --capacity crane=2 --format json",
    );
    let proven = dir.run(&format!("{line} --time-limit 1e9 --islands 2"));
    assert_eq!(proven.json()["status"], "optimal");
    assert_replays(&dir, line, &proven);
}

#[test]
fn a_time_limit_that_is_not_reached_changes_nothing() {
    let dir = WorkDir::new();
    for search in [
        "--schedules 900",
        "--schedules 900 --islands 2",
        "--algorithm paper --generations 9",
    ] {
        let line = format!("solve hard.csv {search} --format json");
        assert_eq!(dir.run(&format!("{line} --time-limit 600")), dir.run(&line));
    }
}

#[cfg(unix)]
mod ctrl_c {
    use std::io::{BufRead, BufReader, Read};
    use std::process::{Child, Command, Stdio};
    use std::thread::sleep;
    use std::time::Duration;

    use super::*;
    use crate::work_dir::chain;

    fn spawn(dir: &WorkDir, line: &str) -> Child {
        let mut command = dir.command(line);
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command.spawn().unwrap()
    }

    fn interrupt(child: &Child) {
        let kill = format!("kill -INT {}", child.id());
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
    }

    #[test]
    fn the_best_so_far_is_printed_and_replayed() {
        let (dir, line) = (WorkDir::new(), "solve hard.csv --format json");
        for search in [
            "--schedules 1000000000",
            "--time-limit 1e9",
            "--algorithm paper --time-limit 1e9",
        ] {
            // The warning about idle threads shows that the search has begun.
            let mut child = spawn(&dir, &format!("{line} {search} --threads 2"));
            let mut errors = BufReader::new(child.stderr.take().unwrap());
            let mut lines = errors.by_ref().lines().map(Result::unwrap);
            assert!(lines.any(|line| line.contains("threads")));
            sleep(Duration::from_millis(50));
            interrupt(&child);

            let mut stopped = Printed::new(0, child.wait_with_output().unwrap());
            errors.read_to_string(&mut stopped.err).unwrap();
            assert!(stopped.err.contains("interrupted"));
            assert_replays(&dir, line, &stopped);
        }
    }

    #[test]
    fn a_second_one_ends_the_process() {
        let dir = WorkDir::new();
        dir.write("chain.csv", chain(4_096));
        // The result is larger than a pipe, so the process waits for a reader.
        let mut child = spawn(&dir, "solve chain.csv --format json");
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        while child.try_wait().unwrap().is_none() {
            interrupt(&child);
            sleep(Duration::from_millis(100));
        }
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }
}
