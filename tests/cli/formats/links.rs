//! Lists of predecessors.

use serde_json::{Value, json};

use super::{each, read, refused_at};

/// A table whose last row, on line 9, has `list` as its predecessors.
fn table(delimiter: &str, list: &str) -> String {
    let rows = "id,name,duration,predecessors\n1,,1,\n2,,1,\n5,Pour footings,1,\nA,,1,\nA-1,,1,\n\
                dry out,Twin,1,\nd,Twin,1,\nlast,,1,";
    format!("{}\"{list}\"\n", rows.replace(',', delimiter))
}

fn link(id: &str, kind: &str, lag: impl Into<Value>) -> Value {
    json!({"id": id, "kind": kind, "lag": lag.into()})
}

#[test]
fn each_spelling_gives_its_links() {
    for (delimiter, list, links) in [
        (",", "1 2,5;A", json!(["1", "2", "5", "A"])),
        (",", "2FS, 2.0, 2", json!(["2"])),
        (",", "n/a", json!(null)),
        (",", "2FS-1", json!([link("2", "FS", -1)])),
        (",", "2ss + 3 days 1", json!(["1", link("2", "SS", 3)])),
        (",", "2 FF−1 wk?", json!([link("2", "FF", -5)])),
        (
            ",",
            "1SF,2+0.5",
            json!([link("1", "SF", 0), link("2", "FS", 0.5)]),
        ),
        (",", "2FS+1,5", json!([link("2", "FS", 1), "5"])),
        (",", "2FS+1,0", json!([link("2", "FS", 1)])),
        (";", "2FS+1,5 days;1", json!(["1", link("2", "FS", 1.5)])),
        (";", "2FS+0,5", json!([link("2", "FS", 0.5)])),
        (";", "2FS+1,25", json!([link("2", "FS", 1.25)])),
        (
            ";",
            "2FS+1,5SS",
            json!([link("2", "FS", 1), link("5", "SS", 0)]),
        ),
        (";", "2AA+2 Tage", json!([link("2", "SS", 2)])),
        (",", "A-1", json!(["A-1"])),
        (
            ",",
            "AFS-1 A-1SS-1",
            json!([link("A", "FS", -1), link("A-1", "SS", -1)]),
        ),
        (
            ",",
            "dry out Pour footingsSS+1",
            json!([link("5", "SS", 1), "dry out"]),
        ),
        (",", "2FS+1 d", json!([link("2", "FS", 1), "d"])),
    ] {
        let plan = read(table(delimiter, list));
        assert_eq!(plan["activities"][7]["predecessors"], links, "{list}");
    }
}

#[test]
fn what_is_unclear_or_unsupported_is_named() {
    for (delimiter, list, cause) in [
        (",", "1 25", "unknown predecessor `25`"),
        (",", "1-5", "unknown predecessor `1-5`"),
        (",", "2XS+1", "unknown predecessor `2XS+1`"),
        (",", "2FS+", "unknown predecessor `2FS+`"),
        (",", "2FS+1,7", "unknown predecessor `7`"),
        (",", "Twin", "unknown predecessor `Twin`"),
        (",", "last", "cycle: `last` -> `last`"),
        (",", "2FS+3 edays", "`+3 edays` is elapsed time"),
        (",", "2FS+3ed", "`+3ed` is elapsed time"),
        (",", "2FS+3 elapsed days", "is elapsed time"),
        (",", "2FS+3shifts", "unknown unit"),
        (";", "2FS+1,5", "`1,5` is ambiguous"),
    ] {
        refused_at(table(delimiter, list), 9, cause);
    }
    let table = "id,duration,after\nd,1 day,\ne,1 day,\nf,1 day,eFS+1 d\n";
    refused_at(table, 4, "both a unit and an id");
}

#[test]
fn names_serve_as_ids() {
    let plan = read("Task Name,Duration,Predecessors\n\"Cut, trim\",1,\nWeld,2,\"Cut, trim\"\n");
    assert_eq!(each(&plan, "id"), json!(["Cut, trim", "Weld"]));
    assert_eq!(each(&plan, "predecessors"), json!([null, ["Cut, trim"]]));

    let long = "a very long name ".repeat(50) + "indeed";
    let plan = read(format!("name,duration,after\n{long},1,\na,1,{long}\n"));
    assert_eq!(each(&plan, "predecessors"), json!([null, [long]]));
}

#[test]
fn successors_and_numbered_columns_add_links() {
    let plan =
        read("id,duration,Predecessor 1,Predecessor 2,Successors\na,1,,,bSS+1\nb,1,,,\nc,1,a,b,\n");
    assert_eq!(
        each(&plan, "predecessors"),
        json!([null, [link("a", "SS", 1)], ["a", "b"]])
    );
}

#[test]
fn a_link_may_have_a_row_with_its_kind_and_lag() {
    let plan = super::read(
        "id,duration,predecessor,link type,lag\na,1,,,\nb,1,,,\nc,1,a,SS,2\nc,1,b,FS,0\n",
    );
    assert_eq!(
        plan["activities"][2]["predecessors"],
        serde_json::json!([{ "id": "a", "kind": "SS", "lag": 2 }, "b"])
    );
}

#[test]
fn a_table_beside_the_tasks_is_skipped_with_a_warning() {
    let (plan, warnings) = super::read_with(
        "id,duration,after,,id,slack\na,1,,,a,0\nb,2,a,,b,0\n,,,,sum,0\n",
        "",
    );
    assert_eq!(super::each(&plan, "duration"), serde_json::json!([1, 2]));
    assert!(warnings.contains("beside the tasks"), "{warnings}");
}

#[test]
fn a_percentage_lag_is_a_share_of_the_predecessor() {
    let plan = super::read("id,duration,after\n1,1,2FS-25%\n2,2 weeks,\n");
    assert_eq!(plan["activities"][0]["predecessors"][0]["lag"], -2.5);
    super::refused(
        "id,duration,after,parent\ns,,,\na,2,,s\nb,1,sFS+50%,\n",
        "percentage",
    );
}
