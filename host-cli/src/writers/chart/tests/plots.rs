use super::{corners, number, of_class, parse, texts};
use crate::writers::chart::scale::{Domain, brief};
use crate::writers::chart::{LinePlot, Reference, Series, Spread, SpreadPlot};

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
