//! The device's side: a state machine that turns requests into calls of the solver.

use core::fmt::{Display, Write};

use super::board::{Board, Event};
use super::frame::{Frame, FrameError, FrameReader};
use super::port::{Outbox, Port};
use super::reply::{self, Answer, Ending, Greeting, Reason, Refusal};
use super::run::{Asker, Run};
use super::{NO_ID, request};
use crate::{SizeClass, Solver};

/// The most that one poll reads from a port, so that endless noise cannot hold it.
const BYTES_PER_POLL: usize = 1024;
/// The most text in a refusal.
const MESSAGE_BYTES: usize = 160;

/// Serves one solver to the hosts on `PORTS` ports.
///
/// Each port has `REQUEST` bytes for a request and `REPLY` bytes for replies. The defaults hold
/// all that the [`J90`](crate::J90) class does. For a larger class, allow 256 reply bytes, or 128
/// and 6 more for each activity if that is more. Like a solver, a new server is all zeros and belongs in a `static`.
#[derive(Debug)]
pub struct Server<const PORTS: usize = 1, const REQUEST: usize = 7680, const REPLY: usize = 640> {
    readers: [FrameReader<REQUEST>; PORTS],
    responder: Responder<PORTS, REPLY>,
}

/// The part of a server that answers. It stands apart from the readers, because a frame borrows
/// its reader while it is handled.
#[derive(Debug)]
struct Responder<const PORTS: usize, const REPLY: usize> {
    outboxes: [Outbox<REPLY>; PORTS],
    run: Option<Run>,
}

impl<const PORTS: usize, const REQUEST: usize, const REPLY: usize> Server<PORTS, REQUEST, REPLY> {
    /// A server with no search.
    pub const fn new() -> Self {
        const { assert!(REPLY >= 256, "a refusal needs 256 reply bytes") };
        Self {
            readers: [const { FrameReader::new() }; PORTS],
            responder: Responder {
                outboxes: [const { Outbox::new() }; PORTS],
                run: None,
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
        let (responder, mut heard) = (&mut self.responder, false);
        for (index, (port, reader)) in ports.into_iter().zip(&mut self.readers).enumerate() {
            responder.outboxes[index].flush(port);
            if !responder.outboxes[index].is_empty() {
                continue;
            }
            for byte in core::iter::from_fn(|| port.read()).take(BYTES_PER_POLL) {
                heard = true;
                match reader.push(byte) {
                    None => continue,
                    Some(Ok(frame)) => responder.handle(index, frame, REQUEST, solver, board),
                    Some(Err(error)) => {
                        let asker = Asker {
                            port: index,
                            id: NO_ID,
                        };
                        responder.refuse(asker, error.into(), &error, board);
                    }
                }
                break;
            }
        }
        responder.work(solver, board);
        heard || responder.run.is_some() || !responder.outboxes.iter().all(Outbox::is_empty)
    }
}

impl<const PORTS: usize, const REQUEST: usize, const REPLY: usize> Default
    for Server<PORTS, REQUEST, REPLY>
{
    fn default() -> Self {
        Self::new()
    }
}

impl<const PORTS: usize, const REPLY: usize> Responder<PORTS, REPLY> {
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
            request::SOLVE | request::REVISE => self.solve(asker, frame, solver, board),
            request::CANCEL => match self.run.take_if(|run| run.asker == asker) {
                Some(mut run) => {
                    let outcome = run.end(Ending::Cancelled, solver, board);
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
        if let Some(run) = self.run.take().filter(|run| run.asker != asker) {
            let message = "another request has taken the solver";
            self.refuse(run.asker, Reason::Replaced, &message, board);
        }
        match Run::start(asker, frame, solver, board) {
            Ok(run) => self.run = Some(run),
            Err(error) => return self.refuse(asker, error.reason(), &error, board),
        }
        if let Some(problem) = solver.problem() {
            board.observe(Event::Started(problem));
        }
    }

    fn work<C: SizeClass + ?Sized>(&mut self, solver: &mut Solver<C>, board: &mut dyn Board) {
        if let Some(run) = &mut self.run
            && self.outboxes[run.asker.port].is_empty()
            && let Some(answer) = run.advance(solver, board)
        {
            let asker = run.asker;
            if matches!(answer, Answer::Outcome(..)) {
                self.run = None;
            }
            self.answer(asker, &answer, board);
        }
    }

    fn answer(&mut self, asker: Asker, answer: &Answer<'_>, board: &mut dyn Board) {
        if let Answer::Outcome(report, ending, usage, ..) = *answer {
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
