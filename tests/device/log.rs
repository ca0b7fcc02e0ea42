//! What the programs write to their defmt log.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;
use std::{fs, thread};

use defmt_decoder::{DecodeError, Table};
use picoplan_core::protocol::Request;
use picoplan_test_support::Shape;
use tempfile::NamedTempFile;

use crate::emulator::{Emulator, Heard, Search, built, emulate, frame};

fn decode(program: &str, log: &NamedTempFile) -> Vec<String> {
    let table = Table::parse(&fs::read(built(program)).unwrap());
    let table = table.unwrap().expect("the program has a table of messages");
    let mut decoder = table.new_stream_decoder();
    decoder.received(&fs::read(log).unwrap());
    let next = || match decoder.decode() {
        Ok(line) => Some(line.display(false).to_string()),
        Err(DecodeError::UnexpectedEof) => None,
        Err(error) => panic!("{error}"),
    };
    std::iter::from_fn(next).collect()
}

/// The firmware's log of whatever `work` does with it.
fn logged(work: impl FnOnce(&mut Emulator)) -> Vec<String> {
    let log = NamedTempFile::new().unwrap();
    work(&mut Emulator::with(&[
        "--log",
        log.path().to_str().unwrap(),
    ]));
    decode("picoplan.elf", &log)
}

#[test]
fn the_firmware_logs_searches_and_refusals() {
    let mut digest = 0;
    let lines = logged(|device| {
        let search = Search::paper(Shape::plain(12).generate(1), 1, 25);
        digest = device.run(1, &search).report.digest;
        device.send(b"noise\0");
    });
    let [ready, started, ended, refused] = &lines[..] else {
        panic!("{lines:#?}");
    };
    assert!(
        ready.starts_with("INFO ready: Limits { activities: 92,"),
        "{ready}"
    );
    assert!(
        started.starts_with("INFO Started(12 activities"),
        "{started}"
    );
    assert!(ended.contains(&format!("digest: {digest}")), "{ended}");
    assert_eq!(refused, "WARN refused: a frame failed its checksum");
}

#[test]
fn a_log_that_nobody_reads_never_blocks() {
    let mut device = Emulator::on("usb");
    for _ in 0..100 {
        device.send(b"noise\0");
        assert!(matches!(device.next().1, Heard::Refusal(_)));
    }
}

/// An idle chip's time passes as real time does.
#[test]
fn an_idle_device_feeds_its_watchdog() {
    let lines = logged(|device| {
        for pause in [6, 0] {
            device.send(&frame(Request::Hello, 1));
            assert_eq!(device.next(), (1, Heard::Greeting));
            thread::sleep(Duration::from_secs(pause));
        }
    });
    assert_eq!(lines.len(), 1, "it has started again: {lines:#?}");
}

#[test]
fn the_minimal_example_finds_the_optimum_with_no_host() {
    let log = NamedTempFile::new().unwrap();
    let output = emulate("minimal.elf")
        .arg("--log")
        .arg(log.path())
        .output()
        .unwrap();
    assert!(output.status.success() && output.stdout.is_empty());
    let lines = decode("minimal.elf", &log);
    assert!(
        matches!(&lines[..], [line] if line.starts_with("INFO makespan 9, starts [0, ")),
        "{lines:?}"
    );
}

#[test]
fn a_panic_is_logged_and_resets_the_chip() {
    let log = NamedTempFile::new().unwrap();
    let mut command = emulate("panic.elf");
    let mut child = command
        .arg("--log")
        .arg(log.path())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert_eq!(
        notes
            .by_ref()
            .filter(|note| note.ends_with("has reset"))
            .take(2)
            .count(),
        2
    );
    assert!(child.wait().unwrap().success());

    let lines = decode("panic.elf", &log);
    assert_eq!([&lines[0], &lines[2]], ["INFO booted"; 2]);
    assert!(
        lines[1].starts_with("ERROR panicked at examples/panic.rs"),
        "{lines:?}"
    );
    assert!(lines[1].ends_with("on purpose"));
}
