//! Each limit of `docs/formats.md`: input at it is taken, and input one past it is refused.

use crate::formats::{dir_with, refused, refused_at, workbook};
use crate::work_dir::chain;

/// `file(most)` must solve, and `file(most + 1)` must be refused for `cause`.
#[track_caller]
fn assert_limit<F: AsRef<[u8]>>(most: usize, cause: &str, file: impl Fn(usize) -> F) {
    dir_with(file(most)).run("solve plan --schedules 1 --format csv");
    refused(file(most + 1), cause);
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

/// A project file in JSON with one activity, one resource and these keys besides.
fn json_with(keys: &str) -> String {
    format!(
        r#"{{"format": 1, "resources": [{{"name": "r", "capacity": 1}}], {keys}
            "activities": [{{"id": 1, "duration": 1}}]}}"#
    )
}

#[test]
fn activities() {
    let cause = "too many activities: the limit is 8192";
    assert_limit(8_192, cause, |count| chain(count as u32));
    assert_limit(8_192, cause, |count| {
        format!("{count} 0\n{}", "1 0\n".repeat(count))
    });
}

#[test]
fn links() {
    // Each of the first activities precedes the last 512, until there are enough links.
    assert_limit(262_144, "too many links: the limit is 262144", |count| {
        let successors = |n| format!("1 {n}{}\n", repeated(n, |to| format!(" {}", 513 + to)));
        let first = successors(512).repeat(512) + &successors(count - 512 * 512);
        format!("1025 0\n{first}{}", "1 0\n".repeat(512))
    });
}

#[test]
fn resources() {
    let cause = "too many resources: the limit is 64";
    assert_limit(64, cause, |n| {
        format!("1 {n}\n{0}\n1 {0} 0\n", "9 ".repeat(n))
    });
    assert_limit(64, cause, |n| {
        format!(
            "id,duration,resources\n{}",
            repeated(n, |id| format!("{id},1,r{id}\n"))
        )
    });
}

#[test]
fn projects() {
    assert_limit(1_024, "too many projects: the limit is 1024", |count| {
        format!(
            "id,duration,project\n{}",
            repeated(count, |id| format!("{id},1,{id}\n"))
        )
    });
}

#[test]
fn outages() {
    assert_limit(1_024, "too many outages: the limit is 1024", |count| {
        let outage =
            |at| format!(r#"{{"resource": "r", "units": 1, "from": {at}, "until": {at}.5}},"#);
        json_with(&format!(
            r#""outages": [{}],"#,
            repeated(count, outage).trim_end_matches(',')
        ))
    });
}

#[test]
fn a_portfolio_has_the_limits_of_one_file() {
    let dir = dir_with(chain(4_097));
    dir.refuses("solve plan plan", "too many activities");
}

#[test]
fn horizon() {
    let cause = "limit is 4000000000";
    assert_limit(4_000_000_000, cause, |ticks| {
        format!("id,duration\n1,{ticks}\n")
    });
    assert_limit(3_999_999_999, cause, |ticks| {
        format!("id,duration\n1,{ticks}\n2,1\n")
    });
    refused(
        "id,duration\n1,400000001\n2,0.5\n",
        "in steps of 0.1, the limit is 400000000",
    );
}

#[test]
fn capacities_lags_and_weights() {
    let cause = "limit is 2147483647";
    assert_limit(2_147_483_647, cause, |units| {
        format!("2 1\n{units}\n1 {units} 0\n1 1 0\n")
    });
    assert_limit(2_147_483_647, cause, |lag| {
        format!("id,duration,after\n1,1,\n2,1,1FS-{lag}\n")
    });
    assert_limit(4_294_967_295, "limit is 4294967295", |weight| {
        json_with(&format!(r#""makespan_weight": {weight},"#))
    });
    let dir = dir_with("id,duration\n1,4000000000\n");
    dir.refuses(
        "solve plan --weight 1=4000000000 --makespan-weight 4000000000",
        "overflow",
    );
}

#[test]
fn decimal_places() {
    assert_limit(6, "limit is 6 decimal places", |n| {
        format!("id,duration\n1,0.{}\n", "1".repeat(n))
    });
}

#[test]
fn columns() {
    assert_limit(1_024, "too many columns: the limit is 1024", |count| {
        format!(
            "id,duration{}\n1,1\n",
            repeated(count - 2, |n| format!(",c{n}"))
        )
    });
}

/// `text` with a comment that brings it to this size.
fn padded(text: &str, bytes: usize) -> String {
    format!("{text}#{}", "x".repeat(bytes - text.len() - 1))
}

#[test]
fn file_size() {
    assert_limit(32 << 20, "the limit is 32 MiB", |bytes| {
        padded("id,duration\n1,1\n", bytes)
    });
}

#[test]
fn project_files() {
    const TOML: &str = "format = 1\nactivities = []\n";
    assert_limit(8 << 20, "too many bytes for a TOML file", |bytes| {
        padded(TOML, bytes)
    });
    assert_limit(300_000, "too many tables", |marks| {
        format!("{TOML}#{}", ".".repeat(marks - 1))
    });
    assert_limit(1_000_000, "too many values", |marks| {
        format!("{TOML}#{}", ",".repeat(marks))
    });
    assert_limit(2_000_000, "too many values", |marks| {
        format!(
            r#"{{"format": 1, "activities": [], "title": "{}"}}"#,
            ",".repeat(marks - 4)
        )
    });
}

#[test]
fn workbooks() {
    const TABLE: &str = "id,duration\n1,1";
    assert_limit(64, "too many sheets", |count| {
        workbook::of_tables(&vec![TABLE; count])
    });
    let parts = workbook::parts(&[workbook::rows(TABLE)]);
    let used: usize = parts.iter().map(|(_, text)| text.len()).sum();
    let with = |name: &str, text| workbook::zipped(&[&parts[..], &[(name.into(), text)]].concat());
    assert_limit(64 << 20, "bytes in the unpacked workbook", |bytes| {
        with("xl/media/padding", " ".repeat(bytes - used))
    });
    assert_limit(8 << 20, "bytes of cell styles", |bytes| {
        let styles = "<styleSheet></styleSheet>";
        with(
            "xl/styles.xml",
            styles.to_owned() + &" ".repeat(bytes - styles.len()),
        )
    });
}

#[test]
fn cells_of_a_workbook() {
    assert_limit(1_000_000, "too many cells", |count| {
        let empty = format!("<row>{}</row>", "<c/>".repeat(count - 4));
        workbook::zipped(&workbook::parts(&[
            workbook::rows("id,duration\n1,1") + &empty
        ]))
    });
}

#[test]
fn a_header_is_not_believed() {
    refused_at("4000000000 4\n", 1, "too many activities");
    refused_at("1 4000000000\n", 1, "too many resources");
    refused_at("4000000000\n4\n1:1\n", 1, "too many projects");
    refused_at(
        "jobs (incl. supersource/sink ): 4000000000\n",
        1,
        "too many activities",
    );
    refused_at("1 0\n1 4000000000 1\n", 2, "cut off");
}

#[test]
fn a_long_cycle_and_deep_nesting_overflow_no_stack() {
    let error = refused(
        chain(8_192).replacen("1,1,,1", "1,1,8192,1", 1),
        "8152 more -> `1`",
    );
    assert!(error.len() < 3_000);
    let brackets = "[".repeat(100_000);
    refused(format!("format = 1\nactivities = {brackets}"), "");
    refused(
        format!(r#"{{"format": 1, "activities": {brackets}"#),
        "cut off",
    );
}
