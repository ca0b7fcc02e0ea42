//! The device's end of one line.

use super::frame::FrameError;
use super::reply::Answer;

/// A line to a host, such as a UART. Neither method may wait.
pub trait Port {
    /// The next byte that has arrived, if any.
    fn read(&mut self) -> Option<u8>;

    /// Sends as many of the bytes as there is room for, and says how many that was.
    fn write(&mut self, bytes: &[u8]) -> usize;
}

/// The replies that a port has not taken yet.
#[derive(Debug)]
pub(super) struct Outbox<const BYTES: usize> {
    buffer: [u8; BYTES],
    sent: usize,
    length: usize,
}

impl<const BYTES: usize> Outbox<BYTES> {
    pub const fn new() -> Self {
        Self {
            buffer: [0; BYTES],
            sent: 0,
            length: 0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    pub fn post(&mut self, id: u32, answer: &Answer<'_>) -> Result<(), FrameError> {
        self.length += answer.encode(id, &mut self.buffer[self.length..])?.len();
        Ok(())
    }

    pub fn flush(&mut self, port: &mut dyn Port) {
        if !self.is_empty() {
            self.sent += port.write(&self.buffer[self.sent..self.length]);
            if self.sent >= self.length {
                (self.sent, self.length) = (0, 0);
            }
        }
    }
}
