//! Help, bad usage, and pipes that close.

use std::io;

use crate::work_dir::WorkDir;

#[test]
fn every_command_has_examples_in_its_help() {
    let dir = WorkDir::new();
    let help = dir.run("--help").out;
    assert!(help.contains("Examples:") && help.contains("Exit codes:"));
    for command in ["solve", "verify", "bench", "sweep", "completions"] {
        let help = dir.run(&format!("{command} --help")).out;
        let (_, examples) = help.split_once("Examples:").unwrap();
        assert!(examples.contains(&format!("picoplan {command} ")));
    }
    dir.refuses("", "Usage:");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = WorkDir::new().run(&format!("completions {shell}")).out;
        assert!(script.contains("micro-moves"), "{shell}");
    }
}

#[test]
fn a_flag_that_would_do_nothing_is_refused() {
    let dir = WorkDir::new();
    for flag in [
        "--population",
        "--generations",
        "--elite",
        "--jumps",
        "--micro-moves",
    ] {
        for command in ["solve", "bench"] {
            dir.refuses(
                &format!("{command} small.csv {flag} 2"),
                &format!("{flag} has no effect"),
            );
        }
    }
    dir.refuses(
        "solve small.csv --algorithm paper --pace 9",
        "--pace has no effect",
    );
    dir.refuses(
        "solve small.csv --objective makespan --weight 1=2",
        "no effect",
    );
    dir.refuses("solve small.csv --best-known small.csv", "--convergence");
}

#[test]
fn a_value_out_of_range_is_refused() {
    let dir = WorkDir::new();
    for (flags, cause) in [
        ("--schedules 0", "--schedules"),
        ("--schedules 18446744073709551616", "--schedules"),
        ("--pace 0", "--pace"),
        ("--time-limit 0", "--time-limit"),
        ("--time-limit -1", "--time-limit"),
        ("--time-limit nan", "--time-limit"),
        ("--time-limit inf", "--time-limit"),
        ("--islands 0", "--islands"),
        ("--islands 257", "--islands"),
        ("--threads 0", "--threads"),
        ("--now -1", "negative"),
        ("--algorithm paper --population 0", "--population"),
        ("--algorithm paper --population 1025", "1024"),
        ("--algorithm paper --elite 8", "elite of 8"),
        ("--algorithm paper --jumps 4", "4 jumps"),
        ("--algorithm paper --micro-moves 4", "4 micro-moves"),
    ] {
        dir.refuses(&format!("solve small.csv {flags}"), cause);
    }
}

#[test]
fn the_ends_of_each_range_work() {
    let (dir, most) = (WorkDir::new(), u64::MAX);
    for flags in [
        format!("--seed {most} --schedules {most} --pace {most} --islands 1"),
        format!("--seed {most} --schedules {most} --islands 256 --threads 3"),
        "--pace 1 --islands 3 --time-limit 1e300".to_owned(),
        "--algorithm paper --population 1024 --elite 1023 --jumps 3 --generations 1".to_owned(),
        "--algorithm paper --population 1 --generations 0 --micro-moves 0".to_owned(),
    ] {
        let result = dir.json(&format!("solve small.csv --capacity crane=2 {flags}"));
        assert_eq!(result["makespan"], 6, "{flags}");
    }
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let dir = WorkDir::new();
    dir.write("clash.csv", "id,start\na,0\nb,0\nc,4\n");
    for (code, line) in [
        (0, "--help"),
        (0, "completions bash"),
        (0, "solve hard.csv --time-limit 0.01"),
        (0, "bench small.csv --schedules 9 --format csv"),
        (0, "sweep small.csv --seeds 1"),
        (1, "verify small.csv clash.csv"),
        (2, "solve absent.sm"),
    ] {
        let (_, closed) = io::pipe().unwrap();
        let mut command = dir.command(line);
        command.stdout(closed.try_clone().unwrap()).stderr(closed);
        assert_eq!(command.status().unwrap().code(), Some(code), "{line}");
    }
}
