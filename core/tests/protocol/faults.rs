//! Whatever comes down the line, the next request works.

use picoplan_core::protocol::{FrameError, NO_ID, Reason, Request};
use picoplan_core::{Algorithm, verify};
use picoplan_test_support::{Shape, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::bench::{Bench, Heard, frame, paper, seal, solve_frame};

/// Id 1, solve, the default search with seed 1 for 3 schedules, and no other settings.
const SOLVE_HEAD: [u8; 9] = [1, 1, 0, 1, 1, 3, 0, 0, 0];
/// As varints: 0, 1, and the largest `u16`, `i32`, `u32` and `u64`.
const EXTREMES: [&[u8]; 6] = [
    &[0],
    &[1],
    &[0xff, 0xff, 0x03],
    &[0xff, 0xff, 0xff, 0xff, 0x07],
    &[0xff, 0xff, 0xff, 0xff, 0x0f],
    &[0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x01],
];

fn good_request() -> Vec<u8> {
    solve_frame(&Shape::plain(6).generate(1), 99, |_| {})
}

/// What the server says to `bytes`, after a check that it answers a good request as ever.
fn survive(bytes: &[u8]) -> Vec<(u32, Heard)> {
    let expected = Bench::new().ask(&good_request());
    let mut heard = Bench::new().ask(&[bytes, &good_request()].concat());
    assert_eq!(heard.split_off(heard.len() - expected.len()), expected);
    heard
}

fn refusal(bytes: &[u8]) -> (u32, Reason, String) {
    match &survive(bytes)[..] {
        [(id, Heard::Refusal(reason, message))] => (*id, *reason, message.clone()),
        other => panic!("{other:?} is not one refusal"),
    }
}

fn problem(statements: &[u8]) -> Vec<u8> {
    seal(&[&SOLVE_HEAD, statements].concat())
}

#[test]
fn a_request_cut_anywhere_is_refused_as_damaged() {
    let request = good_request();
    for length in 2..request.len() - 1 {
        let (id, reason, _) = refusal(&request[..length]);
        assert_eq!((id, reason), (NO_ID, Reason::Damaged), "cut at {length}");
    }
}

#[test]
fn no_flipped_bit_gets_through() {
    let request = good_request();
    for bit in 8..8 * (request.len() - 1) {
        let mut altered = request.clone();
        altered[bit / 8] ^= 1 << (bit % 8);
        let heard = Bench::new().ask(&altered);
        let is_damaged = |reply| matches!(reply, &(NO_ID, Heard::Refusal(Reason::Damaged, _)));
        assert!(
            !heard.is_empty() && heard.iter().all(is_damaged),
            "bit {bit}: {heard:?}"
        );
    }
}

#[test]
fn the_greeting_gives_the_exact_limit_of_a_frame() {
    let [(_, Heard::Greeting(greeting))] = Bench::new().ask(&frame(Request::Hello, 1))[..] else {
        panic!("no greeting");
    };
    let limit = greeting.request_bytes as usize;
    assert_eq!(refusal(&vec![1; limit]).1, Reason::Damaged);
    assert_eq!(refusal(&vec![1; limit + 1]).1, Reason::Oversized);
}

#[test]
fn what_a_later_release_may_add_is_refused_not_skipped() {
    let unknown_kind = seal(&[1, 0x7f]);
    let unknown_statement = problem(&[2, 4, 0x7f, 0]);
    let unknown_algorithm = seal(&[1, 1, 9, 1, 0, 0, 0, 0]);
    for request in [unknown_kind, unknown_statement, unknown_algorithm] {
        let (id, reason, _) = refusal(&request);
        assert_eq!((id, reason), (1, Reason::Unreadable));
    }
}

#[test]
fn the_builder_checks_what_arrives() {
    let cycle = [2, 4, 7, 0, 0, 0, 0].to_vec();
    let greedy = [0, 3, 2, 4, 5].to_vec();
    let unknown = [4, 9, 1].to_vec();
    for (statements, cause) in [
        (cycle, "activity 0 is on a cycle"),
        (greedy, "needs 5 of resource 0, which has 3"),
        (unknown, "there is no activity 9"),
        ([2, 1].repeat(93), "more than the 92 activities"),
    ] {
        let (id, reason, message) = refusal(&problem(&statements));
        assert_eq!((id, reason), (1, Reason::Problem));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_search_checks_its_parameters() {
    let request = solve_frame(&Shape::plain(3).generate(1), 1, |solve| {
        solve.parameters = paper(0)
    });
    assert_eq!(refusal(&request).1, Reason::Parameters);
}

#[test]
fn an_echo_of_a_reply_gets_no_answer() {
    let mut bench = Bench::new();
    let reply = bench.exchange(&[good_request(), vec![7, 0]].concat());
    assert!(!reply.is_empty());
    assert_eq!(bench.exchange(&reply), []);
}

#[test]
fn a_buffer_that_is_too_short_is_an_error() {
    let whole = frame(Request::Hello, 300);
    for length in 0..whole.len() {
        let result = Request::Hello
            .encode(300, &mut vec![0; length])
            .map(<[u8]>::len);
        assert_eq!(result, Err(FrameError::Oversized));
    }
    assert_eq!(
        Request::Hello.encode(300, &mut vec![9; whole.len()]),
        Ok(&whole[..])
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn noise_is_only_ever_refused(
        noise in vec(prop_oneof![9 => any::<u8>(), 1 => Just(0)], 0..300),
    ) {
        for reply in survive(&noise) {
            prop_assert!(matches!(reply, (NO_ID, Heard::Refusal(..))));
        }
    }

    #[test]
    fn any_statements_get_an_outcome_or_a_refusal(statements in vec(0..12u8, 0..24)) {
        let heard = Bench::new().ask(&problem(&statements));
        prop_assert!(matches!(heard.last(), Some((1, Heard::Outcome(..) | Heard::Refusal(..)))));
    }

    #[test]
    fn a_request_with_extreme_values_gives_only_verified_schedules(
        seed: u64,
        edits in vec((any::<Index>(), select(&EXTREMES[..])), 1..4),
    ) {
        let case = Shape::mixed(5, seed).generate(seed);
        let mut request = solve_frame(&case, 1, |solve| {
            if seed % 2 == 0 {
                solve.parameters.algorithm = Algorithm::Default;
            }
        });
        let length = cobs::decode_in_place(&mut request[1..]).unwrap();
        let mut message = request[1..length - 3].to_vec();
        for (place, varint) in edits {
            let place = place.index(message.len());
            message.splice(place..=place, varint.iter().copied());
        }

        let mut bench = Bench::new();
        bench.send(0, &seal(&message));
        bench.poll(200);
        if let (Some(problem), Some(best)) = (bench.solver.problem(), bench.solver.best()) {
            prop_assert_eq!(verify(&problem, best.starts()), Ok(best));
        }
        let heard = bench.ask(&good_request());
        prop_assert!(matches!(heard.last(), Some((99, Heard::Outcome(..)))));
    }
}
