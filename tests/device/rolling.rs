//! The device rolls on through many events, and is told only what has changed.

use picoplan_core::protocol::{Ending, Report, Request, Revise};
use picoplan_core::{AnySolver, J90, Parameters, Solver, verify};
use picoplan_test_support::{CELL_ACTIVITIES, Cell};

use crate::emulator::{Emulator, Heard, frame};

#[test]
fn the_device_follows_a_production_cell_through_a_hundred_events() {
    let mut device = Emulator::on("usb");
    let mut host: Box<AnySolver> = Box::<Solver<J90>>::default();
    let (mut cell, mut statements) = (Cell::new(2), Cell::opening());
    let (mut count, mut retired) = (0_usize, 0);
    for event in 1..=100_u32 {
        let mut parameters = Parameters::new();
        (parameters.seed, parameters.schedules) = (event.into(), Some(40));
        let revise = Revise::new(&statements, parameters);
        device.send(&frame(Request::Revise(&revise), event));

        let mut builder = host.revise();
        for statement in &statements {
            statement.apply(&mut builder).unwrap();
        }
        builder.finish().unwrap();
        host.start(&parameters).unwrap();
        host.step(u64::MAX);

        let outcome = loop {
            match device.next() {
                (id, Heard::Outcome(outcome)) if id == event => break outcome,
                (id, Heard::Report(_)) if id == event => {}
                other => panic!("event {event} got {other:?}"),
            }
        };
        let report = Report::new(outcome.report.number, &host.progress());
        assert_eq!((outcome.ending, outcome.report), (Ending::Finished, report));
        let verified = verify(&host.problem().unwrap(), &outcome.starts);
        assert_eq!(verified, Ok(host.best().unwrap()), "event {event}");

        retired += count.saturating_sub(outcome.starts.len());
        count = outcome.starts.len();
        statements = cell.event(&host);
    }
    assert!(retired > CELL_ACTIVITIES, "only {retired} were retired");
}
