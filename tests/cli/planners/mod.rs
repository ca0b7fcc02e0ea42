//! Dates, summary rows and the files of desktop planners.

mod calendar;
mod dated_tables;
mod files;
mod summaries;

use serde_json::Value;

use crate::formats::fixture;
use crate::work_dir::WorkDir;

/// A folder that also has `kiosk.gan`, `stage.xml` and the example `shop-fit.csv`.
fn planners() -> WorkDir {
    let dir = WorkDir::new();
    for name in ["kiosk.gan", "stage.xml"] {
        dir.write(name, fixture(&format!("planners/{name}")));
    }
    dir.write("shop-fit.csv", fixture("../../examples/shop-fit.csv"));
    dir
}

/// Each activity's dates as `03-01..03-05`, without the year 2027.
fn dates(result: &Value) -> Vec<String> {
    let activities = result["activities"].as_array().unwrap().iter();
    let span = |a: &Value| {
        [&a["start_date"], &a["finish_date"]]
            .map(|date| date.as_str().unwrap())
            .join("..")
    };
    activities.map(|a| span(a).replace("2027-", "")).collect()
}

fn starts(result: &Value) -> String {
    let activities = result["activities"].as_array().unwrap().iter();
    Vec::from_iter(activities.map(|a| a["start"].to_string())).join(" ")
}
