//! After each fault of the link, the next request works.

use picoplan_core::PaperParameters;
use picoplan_core::protocol::{Ending, NO_ID, Reason, Request};
use picoplan_test_support::Shape;

use crate::emulator::{Emulator, Heard, LINKS, Search, frame};

fn short() -> Search {
    Search::paper(Shape::plain(12).generate(1), 1, 25)
}

fn endless() -> Search {
    Search::paper(Shape::plain(30).generate(1), 1, u64::MAX)
}

/// On each link: the bytes bring these refusals, and a request right behind them is served.
fn recovers_from(bytes: &[u8], refusals: &[Reason]) {
    for link in LINKS {
        let mut device = Emulator::on(link);
        device.send(&[bytes, &short().frame(1)].concat());
        for &reason in refusals {
            assert_eq!(
                device.next(),
                (NO_ID, Heard::Refusal(reason)),
                "over {link}"
            );
        }
        assert_eq!(device.follow(1, &short()).ending, Ending::Finished);
    }
}

#[test]
fn noise() {
    // Every value of a byte, three times, so there are three frames.
    let noise: Vec<_> = (1..=768u32).map(|index| (index * 167) as u8).collect();
    recovers_from(&noise, &[Reason::Damaged; 3]);
}

#[test]
fn a_cut_frame_as_from_a_host_that_vanishes_while_it_writes() {
    let request = endless().frame(7);
    recovers_from(&request[..request.len() / 2], &[Reason::Damaged]);
}

#[test]
fn an_altered_frame() {
    let mut request = endless().frame(7);
    request[40] = request[40] % 255 + 1;
    recovers_from(&request, &[Reason::Damaged]);
}

#[test]
fn an_oversized_frame() {
    recovers_from(&[0x55; 14_000], &[Reason::Oversized]);
}

#[test]
fn a_host_that_vanishes_in_mid_search() {
    for link in LINKS {
        let mut device = Emulator::on(link);
        device.send(&endless().frame(7));
        assert!(matches!(device.next(), (7, Heard::Report(_))));

        device.send(&short().frame(1));
        while device.next() != (7, Heard::Refusal(Reason::Replaced)) {}
        assert_eq!(device.follow(1, &short()).ending, Ending::Finished);
    }
}

#[test]
fn a_cancel_in_mid_search_gives_the_best_so_far() {
    for link in LINKS {
        let mut device = Emulator::on(link);
        // The zeros take long enough on either link for the search to get going.
        let pause = vec![0; 20_000 / if link == "usb" { 1 } else { 100 }];
        device.send(&[endless().frame(7), pause, frame(Request::Cancel, 7)].concat());
        let outcome = device.follow(7, &endless());
        assert_eq!(outcome.ending, Ending::Cancelled);
        assert!(outcome.report.schedules > 10, "{outcome:?}");
        device.run(8, &short());
    }
}

#[test]
fn the_uart_loses_no_byte_during_steps_that_outlast_its_fifo() {
    const FIFO_MICROS: u64 = 2_800;
    let shape = Shape {
        resources: 16,
        max_capacity: 127,
        ..Shape::plain(92)
    };
    let mut case = shape.generate(1).stretched(1_000);
    case.links.clear();
    let mut settings = PaperParameters::default();
    (settings.population, settings.jumps) = (Some(2), Some(92));
    let search = Search::default(case, 1, u64::MAX).with(settings);

    let mut device = Emulator::on("uart");
    device.send(&search.frame(1));
    assert!(matches!(device.next(), (1, Heard::Report(_))));
    let hellos = (2..40).flat_map(|id| frame(Request::Hello, id));
    device.send(&hellos.chain(frame(Request::Cancel, 1)).collect::<Vec<_>>());

    let replies = std::iter::repeat_with(|| device.next());
    let mut replies = replies.filter(|reply| !matches!(reply, (1, Heard::Report(_))));
    for id in 2..40 {
        assert_eq!(replies.next(), Some((id, Heard::Greeting)));
    }
    let Some((1, Heard::Outcome(outcome))) = replies.next() else {
        panic!("the cancel was lost");
    };
    assert!(
        outcome.usage.longest_step_micros > FIFO_MICROS,
        "{:?}",
        outcome.usage
    );
}
