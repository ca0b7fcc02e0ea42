//! Islands decide a result. Threads never do.

use serde_json::Value;

use crate::work_dir::{WorkDir, chain, generated};

#[track_caller]
fn on_any_threads(dir: &WorkDir, line: &str) -> Value {
    let on = |threads: u32| dir.json(&format!("{line} --threads {threads}"));
    let alone = on(1);
    assert_eq!(on(2), alone);
    assert_eq!(on(7), alone);
    alone
}

#[test]
fn threads_change_nothing() {
    let dir = WorkDir::new();
    let digests = [1, 2, 5].map(|islands| {
        let line = format!("solve hard.csv --schedules 1500 --islands {islands}");
        on_any_threads(&dir, &line)["digest"].clone()
    });
    assert!(digests[0] != digests[1] && digests[1] != digests[2]);
    on_any_threads(&dir, "solve hard.csv --algorithm paper --islands 3");
}

#[test]
fn threads_change_nothing_when_one_island_finds_a_proof() {
    let dir = WorkDir::new();
    let mut proofs_in_mid_search = 0;
    for capacity in (30..=62).step_by(4) {
        dir.write("loose.csv", generated(40, capacity));
        let result = on_any_threads(&dir, "solve loose.csv --schedules 2000 --islands 4");
        let in_mid_search = (5..2_000).contains(&result["schedules"].as_u64().unwrap());
        proofs_in_mid_search += u32::from(in_mid_search && result["status"] == "optimal");
    }
    assert!(proofs_in_mid_search > 0);
}

#[test]
fn the_default_is_one_island() {
    let (dir, line) = (WorkDir::new(), "solve hard.csv --schedules 200");
    assert_eq!(dir.json(line), dir.json(&format!("{line} --islands 1")));
    assert!(
        dir.run(&format!("{line} --threads 2"))
            .err
            .contains("--islands")
    );
}

#[test]
fn a_long_chain_overflows_no_stack_on_any_thread() {
    let dir = WorkDir::new();
    dir.write("long/a.csv", chain(4_096));
    dir.write("long/b.csv", chain(8_192));
    let result = dir.json("solve long/b.csv --islands 2 --threads 2");
    assert_eq!(result["makespan"], 8_192);
    let paper = "--algorithm paper --population 1024 --schedules 9";
    let report = dir.json(&format!("bench long --threads 2 {paper}"));
    assert_eq!(report["instances"][0]["makespan"], 4_096);
    assert_eq!(report["instances"][1]["makespan"], 8_192);
    dir.refuses("solve long/b.csv --islands 256", "too many islands");
}
