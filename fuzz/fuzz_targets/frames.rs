//! Any traffic on a device's line. Each reply is whole, and the next request works.
#![no_main]

use std::collections::VecDeque;

use crc::{CRC_32_ISO_HDLC, Crc};
use libfuzzer_sys::arbitrary::{self, Arbitrary};
use picoplan_core::protocol::{Board, Ending, FrameReader, Port, Reply, Server};
use picoplan_core::{J90, Solver};
use picoplan_fuzz::check_best;

/// Enough to handle a request and search on for a few dozen schedules.
const POLLS: usize = 40;
/// Id 1, solve, default search, seed 1, 30 schedules, no pace, a report every 8, no time limit.
const SOLVE: &[u8] = &[1, 1, 0, 1, 1, 30, 0, 8, 0];
/// A resource of one unit, and activities of 3 and 4 ticks that each need it.
const TWO_ACTIVITIES: &[u8] = &[0, 1, 2, 3, 1, 2, 4, 1];
const LAST_ID: u8 = 77;

#[derive(Arbitrary, Debug)]
enum Traffic<'a> {
    Noise(&'a [u8]),
    /// Well framed, so that the checksum does not hide the handler.
    Message(&'a [u8]),
    /// What follows the head of a good request to solve.
    Statements(&'a [u8]),
}

libfuzzer_sys::fuzz_target!(|traffic: Vec<Traffic<'_>>| {
    let (mut server, mut solver) = (<Server>::new(), Solver::<J90>::new());
    let mut wire = Wire::default();
    let mut send = |bytes: &[u8]| {
        wire.input.extend(bytes);
        let mut idle_polls = 0;
        while idle_polls < POLLS && server.poll(&mut solver, [&mut wire], &mut Clock) {
            idle_polls += usize::from(wire.input.is_empty());
        }
        check_best(&solver);
    };
    for piece in traffic {
        match piece {
            Traffic::Noise(bytes) => send(bytes),
            Traffic::Message(message) => send(&framed(&[message])),
            Traffic::Statements(statements) => send(&framed(&[SOLVE, statements])),
        }
    }
    send(&framed(&[&[LAST_ID], &SOLVE[1..], TWO_ACTIVITIES]));

    let (id, mut starts) = last_outcome(&wire.output).expect("the last request is answered");
    starts.sort_unstable();
    assert_eq!(id, LAST_ID.into());
    assert!(matches!(starts[..], [0, 3 | 4]), "{starts:?}");
});

fn framed(pieces: &[&[u8]]) -> Vec<u8> {
    let mut content = pieces.concat();
    let checksum = Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&content);
    content.extend(checksum.to_le_bytes());
    [&[0], &cobs::encode_vec(&content)[..], &[0]].concat()
}

/// Reads every reply, and gives the id and the starts of the last if it ends a search.
fn last_outcome(output: &[u8]) -> Option<(u32, Vec<u32>)> {
    let mut reader = FrameReader::<1024>::new();
    let mut last = None;
    for &byte in output {
        let Some(frame) = reader.push(byte) else {
            continue;
        };
        let frame = frame.expect("each frame is whole");
        last = match Reply::decode(&frame).expect("each reply can be read") {
            Reply::Outcome(outcome) if outcome.ending == Ending::Finished => {
                Some((frame.id(), outcome.starts.collect()))
            }
            _ => None,
        };
    }
    last
}

#[derive(Default)]
struct Wire {
    input: VecDeque<u8>,
    output: Vec<u8>,
}

impl Port for Wire {
    fn read(&mut self) -> Option<u8> {
        self.input.pop_front()
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        self.output.extend(bytes);
        bytes.len()
    }
}

struct Clock;

impl Board for Clock {
    fn micros(&mut self) -> u64 {
        0
    }
}
