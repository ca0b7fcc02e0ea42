use picoplan_core::{LinkKind, MAX_HORIZON, Time};
use roxmltree::{Document, Node};

use super::{corners, number, of_class, parse, texts};
use crate::analysis::fixture::ScheduledPlan;
use crate::writers::chart::gantt;

/// The filled shape whose tooltip begins with `label`.
fn shape<'a>(document: &'a Document, label: &str) -> Node<'a, 'a> {
    let named = |node: &Node| {
        node.has_tag_name("title") && node.text().unwrap().lines().next() == Some(label)
    };
    let tooltip = document.descendants().find(named).expect(label);
    tooltip
        .next_siblings()
        .filter(|node| node.has_attribute("fill"))
        .last()
        .unwrap()
}

#[test]
fn bars_show_time_slack_and_milestones() {
    let mut site = ScheduledPlan::site();
    site.plan.now = 6;
    let svg = gantt(&site.analysis());
    let document = parse(&svg);
    let [survey, excavate, wiring] =
        ["1 · Survey", "2 · Excavate", "7 · Wiring"].map(|l| shape(&document, l));
    let end = |bar| number(bar, "x") + number(bar, "width");
    assert!((end(survey) - number(excavate, "x")).abs() < 0.2);
    assert!((2.0 * number(survey, "width") - number(excavate, "width")).abs() < 0.2);
    assert!((number(of_class(&document, "now")[0], "x1") - end(excavate)).abs() < 0.2);
    assert_eq!(wiring.attribute("class"), Some("light"));
    assert_eq!(
        shape(&document, "9 · Handover").attribute("class"),
        Some("critical")
    );
    assert_eq!(corners(shape(&document, "9 · Handover")).len(), 4);
    assert!(
        texts(&document, "title")
            .contains(&"7 · Wiring\nstart 14, finish 17, duration 3\nslack 2\ncrew: 2")
    );
    assert!(texts(&document, "text").contains(&"Makespan 22 · 9 activities · bottleneck: crane"));
}

#[test]
fn an_arrow_joins_the_ends_that_its_link_ties() {
    for (kind, from_finish, to_finish) in [
        (LinkKind::FinishToStart, 1.0, 0.0),
        (LinkKind::StartToStart, 0.0, 0.0),
        (LinkKind::FinishToFinish, 1.0, 1.0),
        (LinkKind::StartToFinish, 0.0, 1.0),
    ] {
        let scheduled = ScheduledPlan::new(&[])
            .work(0, 2, &[])
            .work(3, 4, &[])
            .after(0, kind, 0);
        let svg = gantt(&scheduled.analysis());
        let document = parse(&svg);
        let shaft = corners(of_class(&document, "link")[0]);
        for (end, id, share) in [
            (shaft[0], "1", from_finish),
            (shaft[shaft.len() - 1], "2", to_finish),
        ] {
            let [x, y, width, height] =
                ["x", "y", "width", "height"].map(|name| number(shape(&document, id), name));
            assert!((end.0 - x - share * width).abs() < 0.2, "{kind:?}");
            assert!((end.1 - y - height / 2.0).abs() < 0.2, "{kind:?}");
        }
    }
}

#[test]
fn an_outage_is_hatched_from_its_start_to_its_end() {
    let scheduled = ScheduledPlan::new(&[("rig", 2)])
        .work(0, 9, &[1])
        .work(3, 2, &[0])
        .outage(0, 1, 3, 5);
    let svg = gantt(&scheduled.analysis());
    let document = parse(&svg);
    let hatched = |node: &Node| {
        node.has_tag_name("path") && node.attribute("fill").is_some_and(|f| f.starts_with("url"))
    };
    let outline = corners(document.descendants().find(hatched).unwrap());
    let dip: Vec<_> = outline
        .iter()
        .filter(|corner| corner.1 > outline[0].1)
        .collect();
    let during = shape(&document, "2");
    assert_eq!(dip[0].0, number(during, "x"));
    assert!((dip[1].0 - dip[0].0 - number(during, "width")).abs() < 0.2);
}

#[test]
fn many_activities_share_rows_and_keep_their_tooltips() {
    let mut scheduled = ScheduledPlan::new(&[]);
    for index in 0..1000 {
        if index == 500 {
            scheduled = scheduled.project("B");
        }
        scheduled = scheduled.work(index % 100, 1, &[]);
    }
    let svg = gantt(&scheduled.analysis());
    let document = parse(&svg);
    assert_eq!(texts(&document, "title").len(), 1000);
    assert!(number(document.root_element(), "height") < 500.0);
    let [first, next, parallel, other] = ["1", "2", "101", "501"].map(|id| shape(&document, id));
    assert_eq!(number(first, "y"), number(next, "y"));
    assert!(number(parallel, "y") >= number(first, "y") + number(first, "height"));
    assert_ne!(first.attribute("fill"), other.attribute("fill"));
}

#[test]
fn degenerate_schedules_stay_on_the_page() {
    let idle = || ScheduledPlan::new(&[("none", 0)]);
    for mut scheduled in [
        ScheduledPlan::new(&[]),
        idle(),
        idle().work(0, 0, &[0]),
        idle()
            .work(0, MAX_HORIZON, &[0])
            .with(|a| a.fixed_start = Some(0)),
    ] {
        for now in [0, 1, Time::MAX] {
            scheduled.plan.now = now;
            parse(&gantt(&scheduled.analysis()));
        }
    }
}
