use insta::assert_snapshot;
use picoplan_core::MAX_HORIZON;

use super::{Column, Screen, Table, schedule};
use crate::analysis::fixture::ScheduledPlan;
use crate::text::{columns, cut, printable};

fn at_width(scheduled: &ScheduledPlan, width: usize) -> String {
    schedule(
        &scheduled.analysis(),
        Screen {
            width: Some(width),
            colour: false,
        },
    )
}

#[test]
fn a_pipe_gets_whole_names_and_a_chart() {
    assert_snapshot!(schedule(&ScheduledPlan::site().analysis(), Screen::PLAIN));
}

#[test]
fn eighty_columns_cut_names_to_keep_the_chart() {
    assert_snapshot!(at_width(&ScheduledPlan::site(), 80));
}

#[test]
fn forty_columns_lose_the_chart() {
    assert_snapshot!(at_width(&ScheduledPlan::site(), 40));
}

#[test]
fn projects_half_days_and_fixed_starts() {
    let mut scheduled = ScheduledPlan::new(&[])
        .work(0, 15, &[])
        .with(|a| a.fixed_start = Some(0))
        .work(15, 30, &[])
        .project("B")
        .work(5, 5, &[])
        .work(0, 35, &[]);
    scheduled.plan.ticks_per_unit = 10;
    assert_snapshot!(at_width(&scheduled, 80));
}

#[test]
fn no_line_passes_the_edge() {
    let long = ScheduledPlan::new(&[])
        .work(0, 1, &[])
        .project("第二个项目的名称很长")
        .work(1, MAX_HORIZON - 1, &[]);
    let instant = ScheduledPlan::new(&[]).work(0, 0, &[]);
    for scheduled in [
        ScheduledPlan::site(),
        long,
        instant,
        ScheduledPlan::new(&[]),
    ] {
        for width in 24..200 {
            let text = at_width(&scheduled, width);
            assert!(
                text.lines().all(|line| columns(line) <= width),
                "{width}:\n{text}"
            );
        }
    }
}

#[test]
fn ids_are_never_cut() {
    let id = "WBS-".repeat(30);
    let scheduled = ScheduledPlan::site().with(|a| a.id.clone_from(&id));
    for width in [1, 40, 80, 200] {
        assert!(at_width(&scheduled, width).contains(&id));
    }
}

#[test]
fn colour_adds_nothing_but_styles() {
    let scheduled = ScheduledPlan::site();
    let coloured = schedule(
        &scheduled.analysis(),
        Screen {
            width: Some(80),
            colour: true,
        },
    );
    assert!(coloured.contains("\x1b[31m█"));
    assert_eq!(
        anstream::adapter::strip_str(&coloured).to_string(),
        at_width(&scheduled, 80)
    );
}

#[test]
fn names_cannot_steer_the_terminal() {
    let name = "a\x1b[2J\u{9b}\u{202e}\u{2067}\x07b\r\nc";
    assert_eq!(printable(name), "a�[2J����b  c");
    let scheduled = ScheduledPlan::site()
        .project(name)
        .work(0, 1, &[0, 0])
        .with(|a| {
            a.id = format!("id {name}");
            a.name = Some(name.into());
        });
    let text = schedule(&scheduled.analysis(), Screen::PLAIN);
    assert_eq!(text.matches(&printable(name)).count(), 3);
}

#[test]
fn cuts_fall_between_whole_characters() {
    assert_eq!(cut("浇筑基础", 8, columns), "浇筑基础");
    assert_eq!(cut("浇筑基础", 6, columns), "浇筑…");
    assert_eq!(cut("Cafe\u{301} roof", 5, columns), "Cafe\u{301}…");
    assert_eq!(cut("👩‍🔧👩‍🔧👩‍🔧", 4, columns), "👩‍🔧…");
    assert_eq!(cut("roof", 0, columns), "");
}

#[test]
fn a_table_aligns_by_columns_on_the_screen() {
    let mut table = Table::new([
        Column::text("file"),
        Column::number("gap"),
        Column::name("note"),
    ]);
    table.push(["工地.csv", "12.5", "stopped at the time limit"]);
    table.push(["a.sm", "0"]);
    assert_snapshot!(table.render(Screen { width: Some(30), colour: false }), @r"
    file       gap  note
    工地.csv  12.5  stopped at th…
    a.sm         0
    ");
}
