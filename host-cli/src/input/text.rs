//! Bytes to text: the one place that knows about encodings and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::project::{Diagnostic, Source};

/// Bytes that a guess at the encoding looks at.
const SAMPLE: usize = 1 << 16;

/// The first bytes of files that people mistake for input, and what each is.
const FOREIGN: [(&[u8], &str); 5] = [
    (
        b"\xd0\xcf\x11\xe0",
        "an .xls, .mpp or password-protected Office file",
    ),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"%PDF", "a PDF document"),
    (b"\xff\xfe\0\0", "UTF-32 text"),
    (b"\0\0\xfe\xff", "UTF-32 text"),
];

pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Diagnostic> {
    let unreadable = |what: &str| {
        Diagnostic::error(format!("{name} cannot be read: it is {what}"))
            .help("save a task table as CSV in UTF-8, or as xlsx")
    };
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(unreadable(what));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = tidy(&text);
    if text.contains('\0') {
        return Err(unreadable("binary data, not text"));
    }
    if text.trim().is_empty() {
        return Err(Diagnostic::error(format!("{name} is empty")));
    }
    let source = Source::new(name, text);
    match source.text().find(char::REPLACEMENT_CHARACTER) {
        Some(at) if is_damaged => {
            let message = format!("the text is not valid {}: is it cut off?", encoding.name());
            Err(Diagnostic::error(message).at(&source.span(at..at + 1)))
        }
        _ => Ok(source),
    }
}

/// Unifies line ends, and drops stray byte-order marks and the padding of old tools.
fn tidy(text: &str) -> String {
    let text = text
        .trim_end_matches(['\0', '\x1a'])
        .replace('\u{feff}', "");
    // A CRLF file that was written through a text stream once more has CR CR LF.
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    text.replace('\r', "\n")
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    if let Some(encoding) = unmarked_utf16(&bytes[..bytes.len().min(SAMPLE)]) {
        return encoding;
    }
    match str::from_utf8(bytes) {
        Ok(_) => UTF_8,
        // UTF-8 that is cut inside its last character.
        Err(fault) if fault.error_len().is_none() && !bytes[..fault.valid_up_to()].is_ascii() => {
            UTF_8
        }
        Err(_) => {
            let start = Encoding::ascii_valid_up_to(bytes).saturating_sub(64);
            code_page(&bytes[start..bytes.len().min(start + SAMPLE)])
        }
    }
}

/// Digits and separators have a zero high byte, and its side tells the byte order.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let share = |side: usize| {
        let is_ascii = |pair: &&[u8]| pair[side] == 0 && pair[1 - side] != 0;
        sample.chunks_exact(2).filter(is_ascii).count() * 2
    };
    let mut orders = [UTF_16BE, UTF_16LE].into_iter().enumerate();
    let (_, encoding) = orders.find(|(side, _)| share(*side) > sample.len() / 4)?;
    Some(encoding)
}

/// A few names are little to go on, so the two usual code pages get the benefit of the doubt.
fn code_page(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let runs = || sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    let is_hanzi = |run: &[u8]| run.len().is_multiple_of(2) && run.iter().all(|&byte| byte > 0xa0);
    if runs().all(is_hanzi) && runs().any(|run| run.len() > 2) {
        detector.guess(Some(b"cn"), Utf8Detection::Deny)
    } else {
        match detector.guess(Some(b"fr"), Utf8Detection::Deny) {
            // Accents stand alone among ASCII letters; Chinese characters come in runs.
            guess if guess == GBK && runs().all(|run| run.len() == 1) => WINDOWS_1252,
            guess => guess,
        }
    }
}
