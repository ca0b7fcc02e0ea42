//! Charts are parsed back, and their geometry and text are checked.

mod plots;
mod schedules;

use roxmltree::{Document, Node};

use super::{LinePlot, Series, Spread, SpreadPlot, gantt};
use crate::analysis::fixture::ScheduledPlan;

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

#[test]
fn names_stay_text() {
    let mut scheduled = ScheduledPlan::new(&[(MARKUP, 1)])
        .project(MARKUP)
        .work(0, 1, &[1])
        .with(|a| a.id = MARKUP.into());
    scheduled.plan.title = MARKUP.into();
    scheduled.plan.time_unit = Some(MARKUP.into());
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
        (gantt(&scheduled.analysis()), 7),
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
