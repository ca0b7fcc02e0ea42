//! A file as people really save it gives the same plan as a clean one.

use encoding_rs::{GBK, WINDOWS_1252};
use serde_json::json;

use super::{each, fixture_text, read, refused, refused_at};

const TEXTS: [&str; 7] = [
    "cases/site.csv",
    "cases/planner-export.csv",
    "cases/milestone-with-demand.rcp",
    "formats/release.sm",
    "formats/two-projects.rcmp",
    "formats/version-1.toml",
    "formats/version-1.json",
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_format_takes_any_encoding_and_line_end() {
    for name in TEXTS {
        let text = fixture_text(name);
        let (clean, marked) = (read(&text), format!("\u{feff}{text}"));
        for saved in [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            marked.into(),
            WINDOWS_1252.encode(&text).0.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', "  \n\n ").into(),
            text.trim_end().into(),
            format!("\n\n{text}\x1a").into(),
        ] {
            assert_eq!(read(saved), clean, "{name}");
        }
    }
}

#[test]
fn a_table_takes_any_delimiter_and_padding() {
    let text = fixture_text("cases/site.csv");
    let clean = read(&text);
    let quoted = |line: &str| format!("\"{}\"\n", line.replace(',', "\" , \""));
    for saved in [
        text.replace(',', ";"),
        text.replace(',', "\t"),
        text.replace(',', " | "),
        text.replace(',', "\u{a0}, "),
        text.replace('\n', ",,\n,,,,,,,\n"),
        text.replace("\n1,", "\n# the ground works\n1,"),
        text.lines().map(quoted).collect(),
        text.lines().map(|line| format!(",{line}\n")).collect(),
        format!("sep=;\n{}", text.replace(',', ";")),
        format!("Project: \"North site\nTask list,Rev 2\n\n{text}"),
        text.replace(
            "id,name,duration,predecessors",
            "ID,Task_Name, DURATION ,Depends on",
        ),
        text.replace(",0\n", "\n"),
        text.replace(",0,", ",-,")
            .replace("Handover,-", "Handover,0"),
        text.replace(",4,", ",4.0,"),
        text.replace(',', ";").replace(";4;", ";4,0;"),
    ] {
        assert_eq!(read(&saved), clean, "{saved}");
    }
}

#[test]
fn a_chinese_table_in_gbk_keeps_its_names() {
    let text = "编号,任务名称,工期,前置任务,工人\n容量,,,,3\n1,挖土,2 个工作日,,2\n\
                2,浇筑基础,1周,1FS+1 个工作日,3\n3,验收,0天,1，2,\n";
    let plan = read(GBK.encode(text).0);
    assert_eq!(plan, read(text));
    assert_eq!(each(&plan, "name"), json!(["挖土", "浇筑基础", "验收"]));
    assert_eq!(each(&plan, "duration"), json!([2, 5, 0]));
    assert_eq!(plan["activities"][2]["predecessors"], json!(["1", "2"]));
    assert_eq!(plan["resources"], json!([{"name": "工人", "capacity": 3}]));
}

#[test]
fn benchmark_files_take_the_same_liberties() {
    for name in &TEXTS[2..5] {
        let text = fixture_text(name);
        let clean = read(&text);
        let joined = |gap| {
            let lines = text
                .lines()
                .map(|line| Vec::from_iter(line.split_whitespace()).join(gap));
            Vec::from_iter(lines).join("\n") + "\n"
        };
        let three = |spelling| {
            text.replace("\n3 1 1", &format!("\n{spelling} 1 1"))
                .replace("\n3 2 1", &format!("\n{spelling} 2 1"))
                .replace("1     3 ", &format!("1     {spelling} "))
        };
        assert_ne!(three("3.0"), text);
        for saved in [
            joined("\t"),
            joined(";"),
            joined(","),
            joined(", "),
            format!("Instance 7 of 12\n\n{text}"),
            text.to_lowercase(),
            three("3.0"),
            three("3,0"),
            three("3 days"),
            three("0.6wk"),
        ] {
            assert_eq!(read(&saved), clean, "{saved}");
        }
    }
}

#[test]
fn what_is_no_plan_is_named() {
    refused("", "plan is empty");
    refused(b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls");
    refused(b"\x1f\x8b\x08", "gzip");
    refused(b"\x7fELF\x02\x01\x01\0\0\0\0\x03", "binary");
    refused_at("\nDear all,\n", 2, "format is not recognised");
    refused_at(b"\xff\xfea\0\n\0b", 2, "not valid UTF-16LE");
}

#[test]
fn messages_are_short_and_cannot_steer_a_terminal() {
    let long = "長".repeat(100_000);
    let table = format!("id,name,duration\n1,{long},\x1b[2J\u{202e}\x07{long}\n");
    let error = refused(table, "is not a number");
    assert!(error.len() < 3_000, "{error}");
    assert!(!error.contains(['\x1b', '\x07', '\u{202e}']));
}
