//! Deadlines, maximal lags and cycles, and the verdicts that come with them.

use serde_json::{Value, json};

use crate::formats::fixture;
use crate::work_dir::WorkDir;

fn column(rows: &Value, key: &str) -> Value {
    rows.as_array()
        .unwrap()
        .iter()
        .map(|row| row[key].clone())
        .collect()
}

#[test]
fn a_conflict_names_just_the_constraints_that_clash_with_their_lines() {
    let dir = WorkDir::with_model_cases();
    for flags in [
        "",
        "--islands 3",
        "--time-limit 60",
        "--islands 2 --time-limit 60",
    ] {
        let printed = dir.ends(
            1,
            &format!("solve deadlines-clash.csv --format json {flags}"),
        );
        let result = printed.json();
        assert_eq!(
            column(&result["conflict"], "kind"),
            json!(["deadline", "deadline", "capacity"])
        );
        assert_eq!(column(&result["conflict"], "line"), json!([3, 4, 2]));
        assert_eq!(result["conflict_is_minimal"], true);
        let sentence = "`cast` must finish by its deadline of 6 (line 3); `sample` must finish by its deadline of 6 (line 4); `rig` has a capacity of 1 (line 2)";
        assert!(
            printed.err.contains(sentence) && !printed.err.contains("paint"),
            "{}",
            printed.err
        );
        dir.write("none.json", printed.out);
    }
    dir.refuses("solve deadline.csv --from none.json", "holds no schedule");
}

#[test]
fn no_schedule_and_no_proof_is_unknown() {
    let dir = WorkDir::with_model_cases();
    let result = dir
        .ends(
            1,
            "solve fixed-start-out-of-reach.csv --algorithm paper --format json",
        )
        .json();
    assert_eq!(
        (&result["status"], &result["makespan"]),
        (&json!("unknown"), &Value::Null)
    );
    assert!(result.get("conflict").is_none());
}

#[test]
fn only_a_positive_cycle_of_ordinary_links_is_an_error() {
    let dir = WorkDir::new();
    let plan = |lag: &str| format!("id,duration,predecessors\na,2,bSS-9 cSS{lag}\nb,3,a\nc,1,b\n");
    dir.write("legal.csv", plan("-5"));
    assert_eq!(dir.json("solve legal.csv")["makespan"], 6);
    dir.write("positive.csv", plan("-4"));
    dir.refuses("solve positive.csv", "cycle: `a` -> `b` -> `c` -> `a`");
    dir.write(
        "tight.csv",
        "id,duration,predecessors\na,2,\nb,3,a\nc,1,b aSS+0..4\n",
    );
    let result = dir.ends(1, "solve tight.csv --format json").json();
    assert_eq!(
        column(&result["conflict"], "kind"),
        json!(["link", "link", "max_lag"])
    );

    dir.write("deadline.csv", "id,duration,deadline\na,2,5\n");
    for (file, feature) in [
        ("legal", "cycles of links"),
        ("tight", "maximal lags"),
        ("deadline", "deadlines"),
    ] {
        let cause = format!("error: the paper's algorithm cannot handle {feature}");
        dir.refuses(&format!("solve {file}.csv --algorithm paper"), &cause);
        dir.refuses(&format!("sweep {file}.csv"), &cause);
    }
}

#[test]
fn a_range_of_lags_is_read_in_each_spelling() {
    let dir = WorkDir::new();
    for (written, read) in [
        ("1FS+1..4", "1FS+1..4"),
        ("1SS-2..-1", "1SS-2..-1"),
        ("1FF + 1 .. +4", "1FF+1..4"),
        ("1FS..4", "1FS+0..4"),
        ("1+0.5..2.5", "1FS+0.5..2.5"),
        ("1FS+1..2 wks", "1FS+5..10"),
        ("1FS+2 days..1 wk", "1FS+2..5"),
        ("2 1SF+1..4", "1SF+1..4; 2"),
    ] {
        dir.write(
            "plan.csv",
            format!("id,duration,predecessors\n1,1,\n2,1,\n3,1,{written}\n"),
        );
        let table = dir.run("convert plan.csv --to csv").out;
        assert!(
            table.ends_with(&format!("3,1,{read}\n")),
            "{written}: {table}"
        );
    }
    for (written, cause) in [
        ("1FS+1..", "expected a maximal lag"),
        ("1..2", "unknown predecessor"),
    ] {
        dir.write(
            "plan.csv",
            format!("id,duration,predecessors\n1,1,\n2,1,\n3,1,{written}\n"),
        );
        dir.refuses("solve plan.csv", cause);
    }
}

#[test]
fn format_1_refuses_the_keys_of_format_2_by_name() {
    let dir = WorkDir::new();
    for (key, line) in [
        ("deadline", "deadline = 9"),
        ("actual_start", "actual_start = 1"),
        ("actual_finish", "actual_finish = 1"),
        ("remaining", "remaining = 1"),
        ("max_lag", "predecessors = [{ id = \"a\", max_lag = 0 }]"),
    ] {
        let plan = format!(
            "[[activities]]\nid = \"a\"\nduration = 1\n[[activities]]\nid = \"b\"\nduration = 1\n{line}\n"
        );
        dir.write("plan.toml", format!("format = 1\n{plan}"));
        dir.refuses("solve plan.toml", &format!("`{key}` needs format 2"));
        dir.write("plan.toml", format!("format = 2\n{plan}"));
        dir.run("solve plan.toml");
    }
}

#[test]
fn verify_names_a_missed_deadline_and_a_long_wait() {
    let dir = WorkDir::new();
    dir.write(
        "plan.csv",
        "id,duration,predecessors,deadline\na,2,,\nb,3,aFS+0..1,6\n",
    );
    dir.write("late.csv", "id,start\na,0\nb,4\n");
    let verdict = dir.ends(1, "verify plan.csv late.csv").out;
    assert!(
        verdict.contains("`b` finishes at 7, after its deadline of 6"),
        "{verdict}"
    );
    assert!(
        verdict.contains("`b` must start at most 1 after `a` finishes, but the distance is 2"),
        "{verdict}"
    );
}

#[test]
fn slack_ends_at_a_deadline_and_is_shared_by_work_that_cannot_wait() {
    let dir = WorkDir::new();
    dir.write(
        "before.csv",
        "id,start\nlong,0\nload,0\nbake,1\ntake,3\ndue,0\n",
    );
    let plan = "id,duration,predecessors,deadline,robot\ncapacity,,,,1\nlong,20,,,0\nload,1,,,1\nbake,2,loadFS+0..0,,0\ntake,1,bakeFS+0..0,,1\ndue,2,,5,0\n";
    dir.write("plan.csv", plan);
    for (flags, slack) in [("", "16"), ("--outage robot=1@10..11", "6")] {
        let table = dir
            .run(&format!("solve plan.csv --from before.csv {flags}"))
            .out;
        let slack_of = |id| {
            let row = table.lines().find(|line| line.starts_with(id)).unwrap();
            row.split_whitespace()
                .rfind(|cell| cell.parse::<u32>().is_ok())
                .unwrap()
        };
        assert_eq!(
            ["load", "bake", "take", "due"].map(slack_of),
            [slack, slack, slack, "3"],
            "{table}"
        );
    }
}

#[test]
fn progen_max_and_job_shop_files_are_solved_and_converted() {
    let dir = WorkDir::new();
    for (file, ids, makespan) in [
        ("oven.sch", json!(["0", "1", "2", "3", "4"]), 10),
        (
            "two-jobs.jsp",
            json!(["1:1", "1:2", "1:3", "2:1", "2:2", "2:3"]),
            10,
        ),
    ] {
        let bytes = fixture(&format!("formats/{file}"));
        dir.write("plan", &bytes);
        for target in ["toml", "csv"] {
            dir.run(&format!("convert plan --output copy.{target}"));
        }
        for name in ["plan", "copy.toml", "copy.csv"] {
            let result = dir.json(&format!("solve {name}"));
            assert_eq!(
                (column(&result["activities"], "id"), &result["makespan"]),
                (ids.clone(), &json!(makespan)),
                "{file}"
            );
            assert_eq!(result["status"], "optimal");
        }
        let last_line = bytes[..bytes.len() - 1]
            .iter()
            .rposition(|&byte| byte == b'\n');
        dir.write(file, &bytes[..last_line.unwrap()]);
        dir.refuses(&format!("solve {file}"), "cut off");
    }
}

#[test]
fn the_extension_or_a_flag_decides_between_a_job_shop_and_patterson() {
    let dir = WorkDir::new();
    let numbers = "3 2\n1 9 0 0\n0 0 1 0\n0 0 1 0 0 0\n";
    let count = |line: &str| {
        dir.json(&format!("solve {line}"))["activities"]
            .as_array()
            .unwrap()
            .len()
    };
    for name in ["both", "both.jsp", "both.rcp"] {
        dir.write(name, numbers);
    }
    let lines = [
        "both.jsp",
        "both.rcp",
        "both",
        "both --read-as jsp",
        "both.jsp --read-as rcp",
    ];
    assert_eq!(lines.map(count), [7, 3, 3, 7, 3]);
    assert!(dir.run("solve both").err.contains("could be a job shop"));
}

#[test]
fn the_exact_search_gets_memory_where_it_pays() {
    let dir = WorkDir::with_model_cases();
    for (line, bytes) in [
        ("small.csv", 0),
        ("small.csv --time-limit 9 --schedules 50", 0),
        ("small.csv --time-limit 9", 2 << 20),
        ("deadline.csv --schedules 500", 2 << 20),
        ("no-wait.csv --exact-bytes 0", 0),
        ("small.csv --exact-bytes 67108864", 64 << 20),
    ] {
        assert_eq!(
            dir.json(&format!("solve {line}"))["exact_bytes"],
            bytes,
            "{line}"
        );
    }
    dir.refuses("solve small.csv --exact-bytes 67108865", "--exact-bytes");
    dir.refuses(
        "solve small.csv --exact-bytes 8 --algorithm paper",
        "no effect",
    );
}

#[test]
fn bench_counts_closed_files_and_flags_contradictions() {
    let dir = WorkDir::with_model_cases();
    let bench =
        "bench deadline.csv deadlines-clash.csv no-wait.csv --best-known known.csv --format json";
    for (rows, contradictions) in [
        (["13,13,optimal", ",,infeasible", "12,,open"], 0),
        (["14,14,optimal", "5,9,open", ",,infeasible"], 3),
        (["10,12,open", ",,open", "17,,open"], 2),
    ] {
        let [a, b, c] = rows;
        dir.write("known.csv", format!("instance,lower_bound,best_known,status\ndeadline,{a}\ndeadlines-clash,{b}\nno-wait,{c}\n"));
        let printed = dir.run(bench);
        let (report, flagged) = (
            printed.json(),
            printed.err.matches("contradiction on").count(),
        );
        assert_eq!(
            column(&report["instances"], "status"),
            json!(["optimal", "infeasible", "optimal"])
        );
        assert_eq!(report["sets"][0]["closed"], 3);
        assert_eq!(
            (&report["sets"][0]["contradictions"], flagged),
            (&json!(contradictions), contradictions)
        );
    }
}
