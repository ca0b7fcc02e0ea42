//! Agreement on PSPLIB files, which are not shipped: `PICOPLAN_DATA` names their folder.

use std::env;
use std::path::Path;

use crate::command::{agreeing, crosscheck, emulated};

/// From scarce resources to ample ones, and from sparse networks to dense ones.
const GROUPS: [u32; 5] = [1, 13, 22, 31, 45];

/// Twenty runs: each algorithm on each link, on five files.
fn agree_on(set: &str) {
    let data = env::var_os("PICOPLAN_DATA").expect("PICOPLAN_DATA names the benchmark folder");
    let folder = Path::new(&data).join(set);
    for (instance, (link, words)) in (1..).zip([
        ("usb", "--schedules 300"),
        ("uart", "--schedules 150 --seed 2"),
        ("usb", "--algorithm paper --generations 10 --seed 3"),
        ("uart", "--algorithm paper"),
    ]) {
        let files = GROUPS.map(|group| folder.join(format!("{set}{group}_{instance}.sm")));
        let runs = agreeing(crosscheck(words).args(files).args(emulated(link)));
        assert_eq!(runs.len(), GROUPS.len());
    }
}

#[test]
#[ignore = "needs the benchmark files in PICOPLAN_DATA"]
fn j30() {
    agree_on("j30");
}

#[test]
#[ignore = "needs the benchmark files in PICOPLAN_DATA"]
fn j60() {
    agree_on("j60");
}

#[test]
#[ignore = "needs the benchmark files in PICOPLAN_DATA"]
fn j90() {
    agree_on("j90");
}
