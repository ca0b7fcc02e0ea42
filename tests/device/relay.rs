//! The emulator behind a pseudo-terminal, with a chance to alter each frame on the way.

use std::io::{BufRead, BufReader, ErrorKind, Write};
use std::os::fd::AsRawFd;
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{fs, thread};

use crc::{CRC_32_ISO_HDLC, Crc};
use serial2::SerialPort;

use crate::emulator::{PATIENCE, emulate};

pub const GREETING: u8 = 0x80;
pub const REPORT: u8 = 0x81;
pub const OUTCOME: u8 = 0x82;

/// A reply, taken apart as the manual describes it.
pub struct Message {
    id: Vec<u8>,
    pub kind: u8,
    pub body: Vec<u8>,
}

impl Message {
    fn open(encoded: &[u8]) -> Self {
        let content = cobs::decode_vec(encoded).unwrap();
        let id_length = 1 + content.iter().position(|&byte| byte < 0x80).unwrap();
        Self {
            id: content[..id_length].to_vec(),
            kind: content[id_length],
            body: content[id_length + 1..content.len() - 4].to_vec(),
        }
    }

    /// A frame with the right checksum for what the message says now.
    pub fn frame(&self) -> Vec<u8> {
        let mut content = [&self.id[..], &[self.kind], &self.body].concat();
        content.extend(
            Crc::<u32>::new(&CRC_32_ISO_HDLC)
                .checksum(&content)
                .to_le_bytes(),
        );
        [vec![0], cobs::encode_vec(&content), vec![0]].concat()
    }
}

pub struct Relay {
    emulator: Child,
    terminal: SerialPort,
    /// The relay ends when this is dropped.
    alive: Option<Arc<()>>,
    kinds: Receiver<u8>,
}

impl Relay {
    pub fn faithful() -> Self {
        Self::altering(|message| message.frame())
    }

    /// `alter` gives the bytes that the host gets in place of a reply.
    pub fn altering(alter: impl FnMut(Message) -> Vec<u8> + Send + 'static) -> Self {
        Self::new(|bytes| bytes.to_vec(), alter)
    }

    /// `disturb` does the same for each chunk of the host's bytes.
    pub fn new(
        mut disturb: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static,
        mut alter: impl FnMut(Message) -> Vec<u8> + Send + 'static,
    ) -> Self {
        let (mut from_host, terminal) = SerialPort::pair().unwrap();
        from_host
            .set_read_timeout(Duration::from_millis(50))
            .unwrap();
        let to_host = from_host.try_clone().unwrap();
        let mut emulator = emulate("picoplan.elf").spawn().unwrap();
        let mut input = emulator.stdin.take().unwrap();
        let output = BufReader::new(emulator.stdout.take().unwrap());

        let alive = Arc::new(());
        let is_alive = Arc::downgrade(&alive);
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while is_alive.strong_count() > 0 {
                match from_host.read(&mut buffer) {
                    Ok(count) => input.write_all(&disturb(&buffer[..count])).unwrap(),
                    Err(error) => assert_eq!(error.kind(), ErrorKind::TimedOut),
                }
            }
        });
        let (seen, kinds) = mpsc::channel();
        thread::spawn(move || {
            for encoded in output
                .split(0)
                .map(Result::unwrap)
                .filter(|it| !it.is_empty())
            {
                let message = Message::open(&encoded);
                _ = seen.send(message.kind);
                _ = to_host.write_all(&alter(message));
            }
        });
        Self {
            emulator,
            terminal,
            alive: Some(alive),
            kinds,
        }
    }

    pub fn flags(&self) -> [String; 2] {
        let path = fs::read_link(format!("/dev/fd/{}", self.terminal.as_raw_fd())).unwrap();
        ["--port".into(), path.display().to_string()]
    }

    pub fn wait_for_a_report(&self) {
        while self.kinds.recv_timeout(PATIENCE).unwrap() != REPORT {}
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.alive = None;
        self.emulator.wait().unwrap();
    }
}
