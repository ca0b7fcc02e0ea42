//! Solving over a serial line: the frames, the messages, and the device's side of them.
//!
//! A device gives its [`Port`]s to a [`Server`] and polls it. A host encodes [`Request`]s, and
//! turns what comes back into [`Reply`]s with a [`FrameReader`].
//!
//! ```
//! use picoplan_core::protocol::{FrameReader, Reply, Request};
//!
//! let mut buffer = [0; 16];
//! let hello = Request::Hello.encode(7, &mut buffer)?;
//! # assert_eq!(hello.len(), 9);
//!
//! // The bytes from the line, however they were cut up on the way.
//! # let received = [0u8; 0];
//! let mut reader = FrameReader::<1024>::new();
//! for byte in received {
//!     if let Some(Ok(frame)) = reader.push(byte)
//!         && let Reply::Greeting(greeting) = Reply::decode(&frame)?
//!     {
//!         assert_eq!(frame.id(), 7);
//!         println!("room for {} activities", greeting.activities);
//!     }
//! }
//! # Ok::<(), picoplan_core::protocol::FrameError>(())
//! ```

mod frame;
mod job;
mod port;
mod reply;
mod request;
mod server;
mod statement;

pub use frame::{Frame, FrameError, FrameReader};
pub use port::Port;
pub use reply::{Ending, Greeting, Outcome, Reason, Refusal, Reply, Report, Starts, Usage};
pub use request::{Request, Solve};
pub use server::{Board, Event, Server};

/// The version of the protocol. Additions leave it alone: it rises only if bytes that had a
/// meaning get another.
pub const VERSION: u32 = 1;

/// The id of a reply to a frame whose own id could not be read. Requests should not use it.
pub const NO_ID: u32 = 0;
