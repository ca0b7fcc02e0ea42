//! The device's side: a state machine that turns requests into calls of the solver.

use core::fmt::{Display, Write};

use super::frame::{Frame, FrameError, FrameReader};
use super::job::{Asker, Job};
use super::port::{Outbox, Port};
use super::reply::{self, Answer, Ending, Greeting, Reason, Refusal, Report, Usage};
use super::{NO_ID, request};
use crate::{Problem, SizeClass, Solver};

/// The most that one poll reads from a port, so that endless noise cannot hold it.
const BYTES_PER_POLL: usize = 1024;
/// The most text in a refusal.
const MESSAGE_BYTES: usize = 160;

/// What a [`Server`] needs of its device, beside the ports.
pub trait Board {
    /// The time in microseconds since any fixed moment.
    fn micros(&mut self) -> u64;

    /// The most stack that has been in use, or 0 if the device cannot tell.
    fn stack_bytes(&mut self) -> u32 {
        0
    }

    /// Hears what the server does, for a log.
    fn observe(&mut self, _event: Event<'_>) {}
}

/// Something worth a line in a device's log.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event<'a> {
    /// A search has begun.
    Started(Problem<'a>),
    /// A search has sent its outcome.
    Ended(Ending, Report, Usage),
    /// A frame or a request was refused.
    Refused(Refusal<'a>),
}

/// Serves one solver to the hosts on `PORTS` ports.
///
/// Each port has `REQUEST` bytes for a request and `REPLY` bytes for replies. The defaults hold
/// all that the [`J90`](crate::J90) class does. For a larger class, allow 128 reply bytes and 5
/// more for each activity. Like a solver, a new server is all zeros and belongs in a `static`.
#[derive(Debug)]
pub struct Server<const PORTS: usize = 1, const REQUEST: usize = 7680, const REPLY: usize = 640> {
    readers: [FrameReader<REQUEST>; PORTS],
    desk: Desk<PORTS, REPLY>,
}

/// All of a server but its readers, which a frame borrows while it is handled.
#[derive(Debug)]
struct Desk<const PORTS: usize, const REPLY: usize> {
    outboxes: [Outbox<REPLY>; PORTS],
    job: Option<Job>,
}

impl<const PORTS: usize, const REQUEST: usize, const REPLY: usize> Server<PORTS, REQUEST, REPLY> {
    /// A server with no search.
    pub const fn new() -> Self {
        const { assert!(REPLY >= 256, "a refusal needs 256 reply bytes") };
        Self {
            readers: [const { FrameReader::new() }; PORTS],
            desk: Desk {
                outboxes: [const { Outbox::new() }; PORTS],
                job: None,
            },
        }
    }

    /// Moves bytes, handles up to one request from each port, and searches on for one schedule.
    /// It never waits. It returns `false` if nothing is left to do until another byte arrives.
    ///
    /// While a port takes no bytes, its requests and its search pause, so no reply is lost. The
    /// other ports are served as ever. Pass the same solver and ports each time.
    pub fn poll<C: SizeClass + ?Sized>(
        &mut self,
        solver: &mut Solver<C>,
        ports: [&mut dyn Port; PORTS],
        board: &mut dyn Board,
    ) -> bool {
        let (desk, mut heard) = (&mut self.desk, false);
        for (index, (port, reader)) in ports.into_iter().zip(&mut self.readers).enumerate() {
            desk.outboxes[index].flush(port);
            if !desk.outboxes[index].is_empty() {
                continue;
            }
            for byte in core::iter::from_fn(|| port.read()).take(BYTES_PER_POLL) {
                heard = true;
                match reader.push(byte) {
                    None => continue,
                    Some(Ok(frame)) => desk.handle(index, frame, REQUEST, solver, board),
                    Some(Err(error)) => {
                        let asker = Asker {
                            port: index,
                            id: NO_ID,
                        };
                        desk.refuse(asker, error.into(), &error, board);
                    }
                }
                break;
            }
        }
        desk.work(solver, board);
        heard || desk.job.is_some() || !desk.outboxes.iter().all(Outbox::is_empty)
    }
}

impl<const PORTS: usize, const REQUEST: usize, const REPLY: usize> Default
    for Server<PORTS, REQUEST, REPLY>
{
    fn default() -> Self {
        Self::new()
    }
}

impl<const PORTS: usize, const REPLY: usize> Desk<PORTS, REPLY> {
    fn handle<C: SizeClass + ?Sized>(
        &mut self,
        port: usize,
        frame: Frame<'_>,
        request_bytes: usize,
        solver: &mut Solver<C>,
        board: &mut dyn Board,
    ) {
        let id = frame.id();
        let asker = Asker { port, id };
        match frame.kind {
            request::HELLO => {
                let greeting = Greeting::new(solver.limits(), request_bytes);
                self.answer(asker, &Answer::Greeting(greeting), board);
            }
            request::SOLVE => self.solve(asker, frame, solver, board),
            request::CANCEL => match self.job.take_if(|job| job.asker == asker) {
                Some(mut job) => {
                    let outcome = job.end(Ending::Cancelled, solver, board);
                    self.answer(asker, &outcome, board);
                }
                None => self.refuse(asker, Reason::NotRunning, &"no search has this id", board),
            },
            reply::GREETING.. => {}
            _ => self.refuse(asker, Reason::Unreadable, &FrameError::Unreadable, board),
        }
    }

    fn solve<C: SizeClass + ?Sized>(
        &mut self,
        asker: Asker,
        frame: Frame<'_>,
        solver: &mut Solver<C>,
        board: &mut dyn Board,
    ) {
        // A request that is sent again starts over, and is not told that it replaced itself.
        if let Some(job) = self.job.take().filter(|job| job.asker != asker) {
            let message = "another request has taken the solver";
            self.refuse(job.asker, Reason::Replaced, &message, board);
        }
        match Job::start(asker, frame.body, solver, board) {
            Ok(job) => self.job = Some(job),
            Err(error) => return self.refuse(asker, error.reason(), &error, board),
        }
        if let Some(problem) = solver.problem() {
            board.observe(Event::Started(problem));
        }
    }

    fn work<C: SizeClass + ?Sized>(&mut self, solver: &mut Solver<C>, board: &mut dyn Board) {
        if let Some(job) = &mut self.job
            && self.outboxes[job.asker.port].is_empty()
            && let Some(answer) = job.advance(solver, board)
        {
            let asker = job.asker;
            if matches!(answer, Answer::Outcome(..)) {
                self.job = None;
            }
            self.answer(asker, &answer, board);
        }
    }

    fn answer(&mut self, asker: Asker, answer: &Answer<'_>, board: &mut dyn Board) {
        if let Answer::Outcome(report, ending, usage, _) = *answer {
            board.observe(Event::Ended(ending, report, usage));
        }
        if let Err(error) = self.outboxes[asker.port].post(asker.id, answer) {
            self.refuse(asker, error.into(), &error, board);
        }
    }

    fn refuse(&mut self, asker: Asker, reason: Reason, cause: &dyn Display, board: &mut dyn Board) {
        let mut text = heapless::String::<MESSAGE_BYTES>::new();
        // A message that is cut short is better than none.
        _ = write!(text, "{cause}");
        let message = text.as_str();
        let refusal = Refusal { reason, message };
        board.observe(Event::Refused(refusal));
        // Only the outbox of a host that has stopped reading can be too full for this.
        _ = self.outboxes[asker.port].post(asker.id, &Answer::Refusal(refusal));
    }
}
