//! A device in memory.

use std::collections::VecDeque;

use picoplan_core::protocol::{
    Board, Ending, FrameReader, Greeting, Port, Reason, Reply, Report, Request, Server, Solve,
    Usage,
};
use picoplan_core::{Algorithm, AnySolver, J90, PaperParameters, Parameters, Solver};
use picoplan_test_support::Case;

/// Each call of the solver takes this long.
pub const TICK_MICROS: u64 = 100;

#[derive(Default)]
pub struct Wire {
    pub input: VecDeque<u8>,
    pub output: Vec<u8>,
    pub is_blocked: bool,
}

impl Port for Wire {
    fn read(&mut self) -> Option<u8> {
        self.input.pop_front()
    }

    /// Takes only a part of most replies, as a FIFO does.
    fn write(&mut self, bytes: &[u8]) -> usize {
        let count = if self.is_blocked {
            0
        } else {
            bytes.len().min(16)
        };
        self.output.extend(&bytes[..count]);
        count
    }
}

struct Clock(u64);

impl Board for Clock {
    fn micros(&mut self) -> u64 {
        self.0 += TICK_MICROS;
        self.0
    }

    fn stack_bytes(&mut self) -> u32 {
        1234
    }
}

/// A reply that owns its data.
#[derive(Clone, Debug, PartialEq)]
pub enum Heard {
    Greeting(Greeting),
    Report(Report),
    Outcome(Report, Ending, Usage, Vec<u32>),
    Refusal(Reason, String),
}

pub struct Bench {
    pub wires: [Wire; 2],
    pub solver: Box<AnySolver>,
    server: Box<Server<2>>,
    clock: Clock,
}

impl Bench {
    pub fn new() -> Self {
        Self {
            wires: Default::default(),
            solver: Box::<Solver<J90>>::default(),
            server: Box::default(),
            clock: Clock(0),
        }
    }

    pub fn send(&mut self, port: usize, bytes: &[u8]) {
        self.wires[port].input.extend(bytes);
    }

    /// Polls up to so many times, and says whether the server is still busy.
    pub fn poll(&mut self, times: usize) -> bool {
        let [first, second] = &mut self.wires;
        (0..times).all(|_| (self.server).poll(&mut *self.solver, [first, second], &mut self.clock))
    }

    /// The bytes that come back on port 0, once the server has nothing more to do.
    pub fn exchange(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.send(0, bytes);
        assert!(!self.poll(100_000), "the server does not come to rest");
        std::mem::take(&mut self.wires[0].output)
    }

    pub fn ask(&mut self, bytes: &[u8]) -> Vec<(u32, Heard)> {
        replies(&self.exchange(bytes))
    }
}

pub fn replies(bytes: &[u8]) -> Vec<(u32, Heard)> {
    let mut reader = FrameReader::<4096>::new();
    let read = |&byte| {
        let frame = reader.push(byte)?.expect("the server sends whole frames");
        let heard = match Reply::decode(&frame).unwrap() {
            Reply::Greeting(greeting) => Heard::Greeting(greeting),
            Reply::Report(report) => Heard::Report(report),
            Reply::Outcome(it) => {
                Heard::Outcome(it.report, it.ending, it.usage, it.starts.collect())
            }
            Reply::Refusal(refusal) => Heard::Refusal(refusal.reason, refusal.message.into()),
            other => panic!("{other:?} is new"),
        };
        Some((frame.id(), heard))
    };
    bytes.iter().filter_map(read).collect()
}

pub fn frame(request: Request<'_>, id: u32) -> Vec<u8> {
    request.encode(id, &mut [0; 1 << 16]).unwrap().to_vec()
}

/// A frame around any message, without the code under test.
pub fn seal(message: &[u8]) -> Vec<u8> {
    let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(message);
    let content = [message, &checksum.to_le_bytes()].concat();
    let mut encoded = vec![0; cobs::max_encoding_length(content.len())];
    let length = cobs::encode(&content, &mut encoded);
    [&[0], &encoded[..length], &[0]].concat()
}

pub fn defined(case: &Case) -> Box<AnySolver> {
    let mut solver: Box<AnySolver> = Box::<Solver<J90>>::default();
    case.define(&mut *solver).unwrap();
    solver
}

/// The paper's algorithm never ends before its budget does.
pub fn paper(schedules: u64) -> Parameters {
    let mut parameters = Parameters::new();
    parameters.algorithm = Algorithm::Paper(PaperParameters::default());
    parameters.schedules = Some(schedules);
    parameters
}

pub fn solve_frame(case: &Case, id: u32, adjust: impl FnOnce(&mut Solve<'_>)) -> Vec<u8> {
    let solver = defined(case);
    let mut solve = Solve::new(solver.problem().unwrap(), paper(20));
    adjust(&mut solve);
    frame(Request::Solve(&solve), id)
}
