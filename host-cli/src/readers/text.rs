//! Bytes to text: the one place that knows about encodings and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_KR, Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE};

use super::foreign;
use crate::diagnostic::{Diagnostic, Source};

/// How many bytes are examined to guess the encoding.
const SAMPLE: usize = 1 << 16;

pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Diagnostic> {
    foreign::refuse_bytes(name, bytes)?;
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = tidy(&text);
    if text.trim().is_empty() {
        return Err(Diagnostic::error(format!("{name} is empty")));
    }
    let source = Source::new(name, text);
    let fault =
        |at: usize, message: String| Err(Diagnostic::error(message).at(&source.span(at..at + 1)));
    if let Some(at) = source.text().find('\0') {
        return fault(
            at,
            "the file is binary data, not text: it holds a NUL byte".to_owned(),
        );
    }
    match source.text().find(char::REPLACEMENT_CHARACTER) {
        Some(at) if is_damaged => {
            let encoding = encoding.name();
            fault(
                at,
                format!("the text is not valid {encoding}: it is cut off, or mixes encodings"),
            )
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
    if str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    let start = Encoding::ascii_valid_up_to(bytes).saturating_sub(64);
    let sample = &bytes[start..bytes.len().min(start + SAMPLE)];
    if is_mostly_utf8(sample) {
        UTF_8
    } else {
        code_page(sample)
    }
}

/// Whether the sample is UTF-8 with some damage. Text in a code page forms valid UTF-8 only by
/// chance, so it has few valid sequences.
fn is_mostly_utf8(sample: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in sample.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= 2 * invalid
}

/// Recognises UTF-16 that has no byte-order mark. Digits and separators have a high byte of zero,
/// and the position of that byte gives the byte order.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let share = |side: usize| {
        let is_ascii = |pair: &&[u8]| pair[side] == 0 && pair[1 - side] != 0;
        sample.chunks_exact(2).filter(is_ascii).count() * 2
    };
    let mut orders = [UTF_16BE, UTF_16LE].into_iter().enumerate();
    let (_, encoding) = orders.find(|(side, _)| share(*side) > sample.len() / 4)?;
    Some(encoding)
}

/// Guesses the code page. A few names give the detector little evidence, so doubtful cases go to
/// the two usual ones, Chinese and Western European.
fn code_page(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let guess = |country: &[u8]| detector.guess(Some(country), Utf8Detection::Deny);
    let runs = || sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    let pairs = || runs().flat_map(|run| run.chunks(2));
    // An accented letter is a single high byte among ASCII letters, while an everyday Chinese
    // character is a pair of high bytes in these ranges.
    let everyday = pairs().filter(|pair| matches!(pair, [0xb0..=0xd7 | 0xa1 | 0xa3, 0xa1..=0xfe]));
    let may_be_chinese = everyday.count() * 4 >= pairs().count() * 3;
    // Korean syllables have the same codes as the first 60% of the everyday Chinese characters. So
    // the text counts as Korean only if it has several pairs and all are in that range.
    let is_korean = pairs().count() >= 5 && pairs().all(|pair| pair[0] <= 0xc8);
    match guess(b"com") {
        korean if korean == EUC_KR && is_korean => korean,
        _ if may_be_chinese => GBK,
        _ if runs().all(|run| run.len() == 1) => guess(b"fr"),
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    #[test]
    fn a_few_names_show_the_code_page() {
        for (encoding, names) in [
            (WINDOWS_1252, "Café"),
            (WINDOWS_1252, "Façade,Größe prüfen,Gerüst – Süd"),
            (WINDOWS_1252, "Instalação,Señal,Øst,5 €,Créé à l’usine"),
            (GBK, "挖土"),
            (GBK, "梁"),
            (GBK, "测量,开挖,排水,基础,框架,屋顶,布线,外墙,交付"),
            (GBK, "钢筋绑扎（一层）,浇筑砼,夯实"),
            (WINDOWS_1251, "Фундамент,Кровля,Стены и окна"),
            (SHIFT_JIS, "基礎工事,コンクリート打設,検査"),
            (EUC_KR, "기초 공사,지붕 설치,전기 배선"),
        ] {
            let text = format!("id,name,duration\n1,{names},2\n");
            let source = decode("plan.csv", &encoding.encode(&text).0).unwrap();
            assert_eq!(source.text(), text);
        }
    }

    #[test]
    fn a_stray_byte_does_not_turn_utf8_into_a_code_page() {
        let bytes = ["Café\nFaçade\nRoof".as_bytes(), b"\x92s\n"].concat();
        let error = decode("plan.csv", &bytes).unwrap_err().to_string();
        assert!(
            error.contains("not valid UTF-8") && error.contains("plan.csv:3"),
            "{error}"
        );
    }
}
