use picoplan_core::{LinkKind, Time};
use roxmltree::{Document, Node};

use super::scale::{Domain, brief};
use super::{LinePlot, Reference, Series, Spread, SpreadPlot, gantt};
use crate::analysis::sketch::Sketch;

const MARKUP: &str = "<b>&\"]]>'\0\x1b\u{ffff}";
const MARKUP_AS_TEXT: &str = "<b>&\"]]>'���";

/// Parses a chart, and checks that everything on it is on the page.
fn parse(svg: &str) -> Document<'_> {
    let document = Document::parse(svg).expect("well-formed XML");
    let [width, height] = ["width", "height"].map(|name| number(document.root_element(), name));
    for node in document
        .descendants()
        .filter(|node| !node.has_attribute("transform"))
    {
        for attribute in node.attributes() {
            let limit = match attribute.name() {
                "x" | "x1" | "x2" | "cx" | "width" => width,
                "y" | "y1" | "y2" | "cy" | "height" => height,
                _ => continue,
            };
            assert!(
                (0.0..=limit).contains(&number(node, attribute.name())),
                "{node:?}"
            );
        }
        let on_page =
            |&(x, y): &(f64, f64)| (0.0..=width).contains(&x) && (0.0..=height).contains(&y);
        assert!(corners(node).iter().all(on_page), "{node:?}");
    }
    document
}

fn number(node: Node, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

fn corners(path: Node) -> Vec<(f64, f64)> {
    let pairs = path.attribute("d").unwrap_or("").split(['M', 'L', 'Z']);
    let pairs = pairs.filter_map(|pair| pair.split_once(' '));
    pairs
        .map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap()))
        .collect()
}

fn texts<'a>(document: &'a Document, tag: &str) -> Vec<&'a str> {
    let nodes = document.descendants().filter(|node| node.has_tag_name(tag));
    nodes
        .filter_map(|node| node.text())
        .map(str::trim)
        .collect()
}

fn of_class<'a>(document: &'a Document, class: &str) -> Vec<Node<'a, 'a>> {
    document
        .descendants()
        .filter(|node| node.attribute("class") == Some(class))
        .collect()
}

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
    let mut site = Sketch::site();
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
        let sketch = Sketch::new(&[])
            .work(0, 2, &[])
            .work(3, 4, &[])
            .after(0, kind, 0);
        let svg = gantt(&sketch.analysis());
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
    let sketch = Sketch::new(&[("rig", 2)])
        .work(0, 9, &[1])
        .work(3, 2, &[0])
        .outage(0, 1, 3, 5);
    let svg = gantt(&sketch.analysis());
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
    let mut sketch = Sketch::new(&[]);
    for index in 0..1000 {
        if index == 500 {
            sketch = sketch.project("B");
        }
        sketch = sketch.work(index % 100, 1, &[]);
    }
    let svg = gantt(&sketch.analysis());
    let document = parse(&svg);
    assert_eq!(texts(&document, "title").len(), 1000);
    assert!(number(document.root_element(), "height") < 500.0);
    let [first, next, parallel, other] = ["1", "2", "101", "501"].map(|id| shape(&document, id));
    assert_eq!(number(first, "y"), number(next, "y"));
    assert!(number(parallel, "y") >= number(first, "y") + number(first, "height"));
    assert_ne!(first.attribute("fill"), other.attribute("fill"));
}

#[test]
fn names_stay_text() {
    let mut sketch = Sketch::new(&[(MARKUP, 1)])
        .project(MARKUP)
        .work(0, 1, &[1])
        .with(|a| a.id = MARKUP.into());
    sketch.plan.title = MARKUP.into();
    sketch.plan.time_unit = Some(MARKUP.into());
    let series = vec![Series {
        name: MARKUP.into(),
        points: vec![(1.0, 1.0)],
        stepped: true,
    }];
    let settings = vec![Spread {
        label: MARKUP.into(),
        values: vec![1.0],
    }];
    for (svg, places) in [
        (gantt(&sketch.analysis()), 6),
        (
            LinePlot {
                y_label: MARKUP.into(),
                series,
                ..LinePlot::default()
            }
            .to_svg(),
            2,
        ),
        (
            SpreadPlot {
                subtitle: MARKUP.into(),
                settings,
                ..SpreadPlot::default()
            }
            .to_svg(),
            2,
        ),
    ] {
        let document = parse(&svg);
        assert_eq!(
            texts(&document, "text")
                .iter()
                .filter(|&&text| text == MARKUP_AS_TEXT)
                .count(),
            places
        );
        assert!(texts(&document, "b").is_empty());
    }
}

#[test]
fn degenerate_schedules_stay_on_the_page() {
    let idle = || Sketch::new(&[("none", 0)]);
    for mut sketch in [
        Sketch::new(&[]),
        idle(),
        idle().work(0, 0, &[0]),
        idle()
            .work(0, Time::MAX, &[0])
            .with(|a| a.fixed_start = Some(0)),
    ] {
        for now in [0, 1, Time::MAX] {
            sketch.plan.now = now;
            parse(&gantt(&sketch.analysis()));
        }
    }
}

#[test]
fn degenerate_data_stays_on_the_page() {
    let samples: [&[f64]; 7] = [
        &[],
        &[0.0],
        &[43.0],
        &[0.1, 0.1, 0.1],
        &[1e19, 1e19],
        &[f64::NAN, 2.0, f64::INFINITY],
        &[-5.0, 1e-9, 4e18],
    ];
    for values in samples {
        let reference = |&value| Reference {
            name: "bound".into(),
            value,
        };
        let references: Vec<_> = values.iter().map(reference).collect();
        for log_x in [false, true] {
            let series = vec![Series {
                points: values.iter().map(|&v| (v, v)).collect(),
                ..Series::default()
            }];
            parse(
                &LinePlot {
                    log_x,
                    series,
                    references: references.clone(),
                    ..LinePlot::default()
                }
                .to_svg(),
            );
        }
        let settings = vec![Spread {
            label: String::new(),
            values: values.to_vec(),
        }];
        parse(
            &SpreadPlot {
                settings,
                references,
                ..SpreadPlot::default()
            }
            .to_svg(),
        );
    }
    parse(&SpreadPlot::default().to_svg());
}

#[test]
fn the_best_so_far_steps_down_to_its_bound() {
    let points = vec![(0.0, 99.0), (1.0, 50.0), (10.0, 45.0), (100.0, 43.0)];
    let plot = LinePlot {
        log_x: true,
        series: vec![Series {
            name: "best".into(),
            points,
            stepped: true,
        }],
        references: vec![Reference {
            name: "bound".into(),
            value: 43.0,
        }],
        ..LinePlot::default()
    };
    let svg = plot.to_svg();
    let document = parse(&svg);
    let curve = corners(*of_class(&document, "series").last().unwrap());
    assert_eq!(curve.len(), 5);
    assert_eq!((curve[0].1, curve[1].0), (curve[1].1, curve[2].0));
    assert!(
        (curve[0].0 + curve[4].0 - 2.0 * curve[2].0).abs() < 0.3,
        "decades are equally wide"
    );
    assert_eq!(
        number(*of_class(&document, "rule").last().unwrap(), "y1"),
        curve[4].1
    );
    assert!(texts(&document, "text").contains(&"bound 43"));
}

#[test]
fn a_box_gives_quartiles_and_the_lowest_mean_stands_out() {
    let setting = |label: &str, values: &[f64]| Spread {
        label: label.into(),
        values: values.to_vec(),
    };
    let settings = vec![
        setting("wide", &[50.0, 40.0, 44.0, 42.0]),
        setting("tight", &[43.0, 43.0]),
    ];
    let svg = SpreadPlot {
        settings,
        ..SpreadPlot::default()
    }
    .to_svg();
    let document = parse(&svg);
    assert_eq!(
        texts(&document, "title")[0],
        "wide\nbest 40, median 43, worst 50\nquartiles 41.5 and 45.5, mean 44"
    );
    let strong: Vec<_> = of_class(&document, "strong")
        .iter()
        .map(|node| node.text().unwrap().trim())
        .collect();
    assert_eq!(strong, ["tight", "43.00"]);
}

#[test]
fn ticks_are_round() {
    let labels = |domain: Domain| {
        domain
            .ticks(5)
            .into_iter()
            .map(|t| t.label)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(labels(Domain::up_to(86.0, 1.0)), "0 20 40 60 80");
    assert_eq!(labels(Domain::up_to(2.0, 1.0)), "0 1 2");
    assert_eq!(
        labels(Domain::of([0.1, 0.3], false)),
        "0.10 0.15 0.20 0.25 0.30"
    );
    assert_eq!(labels(Domain::of([43.0], false)), "42 43 44");
    assert_eq!(
        labels(Domain::of([3.0, 50_000.0], true)),
        "10 100 1,000 10,000"
    );
    assert_eq!(labels(Domain::of([1.0, 30.0], true)), "1 2 5 10 20");
    assert_eq!(
        [0.0, 100.0, -123_456.789].map(brief),
        ["0", "100", "-123,456.79"]
    );
}
