//! Task tables in xlsx.

use std::io::{Cursor, Write};

use serde_json::json;
use zip::{ZipWriter, write::SimpleFileOptions};

use super::{each, fixture, read, read_with, refused, refused_at};

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// The parts of a workbook with a sheet for each piece of XML.
pub fn parts(sheets: &[String]) -> Vec<(String, String)> {
    let (mut listed, mut related, mut parts) = (String::new(), String::new(), Vec::new());
    for (rows, n) in sheets.iter().zip(1..) {
        listed += &format!(r#"<sheet name="S{n}" sheetId="{n}" r:id="r{n}"/>"#);
        related += &format!(
            r#"<Relationship Id="r{n}" Type="{RELATIONS}/worksheet" Target="worksheets/{n}.xml"/>"#
        );
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/{n}.xml"), sheet));
    }
    let root = format!(
        r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    let book = format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{listed}</sheets></workbook>"#);
    parts.push(("xl/workbook.xml".into(), book));
    for (name, list) in [
        ("_rels/.rels", root),
        ("xl/_rels/workbook.xml.rels", related),
    ] {
        parts.push((
            name.into(),
            format!("<Relationships>{list}</Relationships>"),
        ));
    }
    parts
}

pub fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_level(Some(1));
    for (name, text) in parts {
        archive.start_file(name.as_str(), options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The XML of rows whose cells commas set apart. A cell that is XML already stays as it is.
pub fn rows(table: &str) -> String {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!("<c><v>{text}</v></c>"),
        Err(_) if text.starts_with('<') => text.to_owned(),
        Err(_) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |line: &str| {
        format!(
            "<row>{}</row>",
            String::from_iter(line.split(',').map(cell))
        )
    };
    table.lines().map(row).collect()
}

pub fn of_tables(tables: &[&str]) -> Vec<u8> {
    zipped(&parts(&Vec::from_iter(
        tables.iter().map(|table| rows(table)),
    )))
}

#[test]
fn a_workbook_gives_the_plan_of_its_csv() {
    assert_eq!(
        read(fixture("formats/site.xlsx")),
        read(fixture("cases/site.csv"))
    );
}

#[test]
fn numbers_are_as_the_spreadsheet_shows_them() {
    let table =
        "id,duration\n1,<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>\n2,1.125\n3,2&#44;5";
    assert_eq!(
        each(&read(of_tables(&[table])), "duration"),
        json!([0.3, 1.125, 2.5])
    );
}

#[test]
fn a_second_task_table_is_not_skipped_in_silence() {
    let (plan, warnings) = read_with(
        of_tables(&["id,name\n1,Ann", "id,duration\na,1", "id,duration\nb,1"]),
        "",
    );
    assert_eq!(each(&plan, "id"), json!(["a"]));
    assert!(warnings.contains("`plan [S3]`"), "{warnings}");
}

#[test]
fn a_cell_with_no_value_is_not_zero() {
    for (cell, cause) in [
        ("<c><f>B3/2</f><v></v></c>", "a formula with no saved value"),
        (r#"<c t="e"><v>#DIV/0!</v></c>"#, "#DIV/0!"),
    ] {
        let table = format!("id,duration,crew\ncapacity,,2\n1,2,{cell}");
        refused_at(of_tables(&[&table]), 3, cause);
    }
}

#[test]
fn a_broken_workbook_is_named() {
    let whole = fixture("formats/site.xlsx");
    refused(
        &whole[..whole.len() / 2],
        "damaged, cut off or no xlsx file",
    );
    refused(
        zipped(&[("content.xml".into(), String::new())]),
        "no xlsx file",
    );
    refused(
        of_tables(&["Nothing here"]),
        "no sheet of plan has a header",
    );
    let far = rows("id,duration\n1,2") + r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    refused_at(zipped(&parts(&[far])), 1_048_576, "beyond the last column");
}

#[test]
fn one_part_is_not_read_for_many_sheets() {
    let mut parts = parts(&[rows("id,duration\n1,2"), String::new()]);
    for (_, text) in &mut parts {
        *text = text.replace("worksheets/2.xml", "worksheets/1.xml");
    }
    refused(zipped(&parts), "two sheets are stored in the same part");
}
