//! Formats that people have plans in and that are not read. Each is named, with the way out.

use crate::diagnostic::Diagnostic;

const SAVE: &str = "save a task table as CSV in UTF-8, or as xlsx";
const EXPORT: &str = "export the plan from its planner as Microsoft Project XML, or its tasks as \
                      CSV or xlsx";

/// Refuses a binary format by its first bytes.
pub fn refuse_bytes(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    let head = &bytes[..bytes.len().min(128)];
    let holds = |part: &[u8]| head.windows(part.len()).any(|window| window == part);
    let (what, help) = match bytes {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => (
            "a Microsoft Project .mpp file, an .xls workbook or a password-protected Office file",
            "open it in its program, and save it as Microsoft Project XML, CSV or xlsx with no password",
        ),
        [0xac, 0xed, 0, 5, ..] => ("a ProjectLibre .pod file or other Java data", EXPORT),
        [b'P', b'K', 3, 4, ..] if holds(b"opendocument") => ("an OpenDocument file (.ods)", SAVE),
        [0x1f, 0x8b, ..] => ("compressed with gzip", "unpack it first"),
        [b'%', b'P', b'D', b'F', ..] => ("a PDF document", SAVE),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => ("UTF-32 text", SAVE),
        _ => return Ok(()),
    };
    Err(refusal(name, what, help))
}

/// Refuses a text format by its first lines.
pub fn refuse_text(name: &str, text: &str) -> Result<(), Diagnostic> {
    let head = text[..text.floor_char_boundary(1 << 14)].trim_start();
    let is_xml = head.starts_with('<') && (head.contains("</") || head.starts_with("<?xml"));
    let (what, help) = match head {
        _ if head.starts_with("ERMHDR") => ("a Primavera P6 export (.xer)", EXPORT),
        _ if head.starts_with("MPX,") || head.starts_with("MPX;") => {
            ("a Microsoft Project exchange file (.mpx)", EXPORT)
        }

        _ if is_xml && head.contains("Primavera") => ("Primavera P6 XML", EXPORT),

        _ if is_xml => ("XML or HTML", SAVE),
        _ if is_minizinc(head) => (
            "MiniZinc data (.dzn)",
            "use the instance's PSPLIB .sm or Patterson .rcp file, or write it as a task table",
        ),
        _ => return Ok(()),
    };
    Err(refusal(name, what, help))
}

/// MiniZinc data is a list of `name = value;`. TOML has the same assignments, but no semicolons.
fn is_minizinc(text: &str) -> bool {
    let code = (text.lines()).map(|line| line.split(['%', '#']).next().unwrap_or(line).trim());
    let first = code.clone().find(|line| !line.is_empty());
    let name = first.and_then(|line| Some(line.split_once('=')?.0.trim()));
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    name.is_some_and(|name| is_name(name) && !["sep", "format", "title", ""].contains(&name))
        && code.filter(|line| line.ends_with(';')).count() > 1
}

fn refusal(name: &str, what: &str, help: &str) -> Diagnostic {
    Diagnostic::error(format!("{name} cannot be read: it is {what}")).help(help)
}
