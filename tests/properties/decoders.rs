//! Every decoder against the textbook's, and against each other over whole searches.

use picoplan_core::{ActivityId, Decoder, OrderError};
use picoplan_test_support::{Case, Shape, Textbook, seeded};
use proptest::prelude::*;

use crate::{both_searches, default_search, run, solver_for};

/// On a processor without one of the vector sets, asking for it gives the next best.
/// `each_decoder_that_the_processor_has_is_really_used` says so where that happens.
const DECODERS: [Decoder; 4] = [
    Decoder::Packed,
    Decoder::Breakpoints,
    Decoder::Avx2,
    Decoder::Avx512,
];

fn assert_decoders_match_the_textbook(case: &Case, seed: u64) {
    let (mut solver, mut textbook) = (solver_for(case), Textbook::new(case));
    for decoder in DECODERS {
        solver.prefer(decoder);
        for order in (0..3).map(|round| case.random_order(seed ^ round)) {
            let starts = solver.decode(&order).map(|schedule| schedule.starts());
            let expected = textbook.decode(&order).ok_or(OrderError::MissesFixedStart);
            assert_eq!(starts, expected, "{decoder:?}");
        }
    }
}

fn assert_searches_agree(case: &Case, seed: u64) {
    let mut solver = solver_for(case);
    for parameters in both_searches(seed, 150) {
        let expected = run(&mut solver, &parameters);
        for decoder in DECODERS {
            solver.prefer(decoder);
            assert_eq!(run(&mut solver, &parameters), expected, "{decoder:?}");
        }
    }
}

#[test]
fn each_decoder_that_the_processor_has_is_really_used() {
    let mut solver = solver_for(&Shape::plain(50).generate(1));
    let mut available = vec![Decoder::Packed, Decoder::Breakpoints];
    #[cfg(all(feature = "simd", target_arch = "x86_64"))]
    {
        available.extend(is_x86_feature_detected!("avx2").then_some(Decoder::Avx2));
        available.extend(is_x86_feature_detected!("avx512bw").then_some(Decoder::Avx512));
    }
    // The harness hides what a passing test prints, but not what it writes to standard error itself.
    for missing in DECODERS
        .iter()
        .filter(|decoder| !available.contains(decoder))
    {
        let note =
            format!("NOT TESTED: this processor or this build lacks the {missing:?} decoder\n");
        std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).unwrap();
    }
    available.reverse();
    for decoder in available {
        solver.prefer(decoder);
        assert_eq!(solver.decoder(), Some(decoder));
    }
}

#[test]
fn long_durations_get_breakpoints() {
    let solver = solver_for(&Shape::plain(50).generate(1).stretched(60));
    assert_eq!(solver.decoder(), Some(Decoder::Breakpoints));
}

#[test]
fn a_bad_order_is_refused() {
    let mut case = Shape::plain(3).generate(1);
    case.links = vec![(0, 1, Default::default(), 0)];
    let mut solver = solver_for(&case);
    for order in [&[0, 1][..], &[0, 1, 1], &[0, 1, 3], &[0, 1, 2, 2]] {
        assert_eq!(
            solver.decode(order),
            Err(OrderError::NotAPermutation { activities: 3 })
        );
    }
    let (activity, predecessor) = (ActivityId::new(1), ActivityId::new(0));
    assert_eq!(
        solver.decode(&[1, 2, 0]),
        Err(OrderError::NotTopological {
            activity,
            predecessor
        })
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn all_features_decode_as_in_the_textbook(seed: u64, activities in 0..70usize) {
        assert_decoders_match_the_textbook(&Shape::mixed(activities, seed).generate(seed), seed);
    }

    #[test]
    fn any_resources_decode_as_in_the_textbook(seed: u64, resources in 0..=40usize, bits in 1..32u32) {
        let shape = Shape { resources, max_capacity: u32::MAX >> bits, max_duration: 18, ..Shape::plain(30) };
        assert_decoders_match_the_textbook(&shape.generate(seed), seed);
    }

    #[test]
    fn finer_ticks_give_the_same_schedule(seed: u64) {
        const FACTOR: u32 = 1_000_003;
        let case = Shape::mixed(30, seed).generate(seed);
        let order = case.random_order(seed);
        let mut textbook = Textbook::new(&case);
        let expected = textbook.decode(&order).map(|starts| starts.iter().map(|start| start * FACTOR).collect());
        let mut solver = solver_for(&case.stretched(FACTOR));
        prop_assert_eq!(solver.decode(&order).ok().map(|schedule| schedule.starts().to_vec()), expected);
    }

    /// Few links and many activities make a search begin far from the last breakpoints.
    #[test]
    fn wide_networks_with_irregular_durations_decode_as_in_the_textbook(seed: u64) {
        let shape = Shape { max_duration: 150, link_span: 120, outages: seed as usize % 3, ..Shape::plain(130) };
        assert_decoders_match_the_textbook(&shape.generate(seed), seed);
    }

    /// The first schedule of the default search comes from the parallel scheme.
    #[test]
    fn the_parallel_scheme_delays_nothing_that_fits(seed: u64, activities in 1..=32usize, max_duration in 1..80u32, resources in 1..12usize) {
        let case = Shape { max_duration, resources, ..Shape::plain(activities) }.generate(seed);
        let starts = run(&mut solver_for(&case), &default_search(seed, 1)).starts.unwrap();
        let finish = |index: usize| starts[index] + case.tasks[index].duration;
        for (index, task) in case.tasks.iter().enumerate() {
            let ready = case.links.iter().filter(|link| link.1 == index).map(|link| finish(link.0)).max();
            for time in ready.unwrap_or(0)..starts[index] {
                let running = (0..activities).filter(|&other| (starts[other]..finish(other)).contains(&time));
                let load = |resource: usize| running.clone().map(|other| case.tasks[other].demands[resource]).sum::<u32>();
                let clashes = (0..resources).any(|resource| load(resource) + task.demands[resource] > case.capacities[resource]);
                prop_assert!(clashes, "activity {index} fits at {time}");
            }
        }
    }

    #[test]
    fn with_ample_resources_the_first_schedule_is_the_critical_path(seed: u64, resources in 0..3usize) {
        let mut case = Shape { resources, ..Shape::plain(130) }.generate(seed);
        case.capacities.iter_mut().for_each(|capacity| *capacity *= 100);
        case.links.truncate(seed as usize % 100);
        let mut solver = solver_for(&case);
        let objective = run(&mut solver, &default_search(seed, 1)).progress.objective;
        prop_assert_eq!(objective, Some(solver.problem().unwrap().critical_path().into()));
    }

    #[test]
    fn searches_take_the_same_course_on_every_decoder(seed: u64, activities in 0..70usize, plain: bool) {
        let shape = if plain { Shape::plain(activities) } else { Shape::mixed(activities, seed) };
        assert_searches_agree(&shape.generate(seed), seed);
    }
}

/// Activities wait long for resources here, which gives a brood's passes a loop of their own. With long durations,
/// they look back over more breakpoints than one test covers.
#[test]
fn searches_of_crowded_plans_take_the_same_course_on_every_decoder() {
    for seed in 0..20 {
        let shape = Shape {
            link_span: 260,
            demand_percent: 90,
            max_duration: [10, 16, 30, 12, 70][seed as usize % 5],
            lags: seed % 4 == 1,
            outages: if seed % 4 == 2 { 5 } else { 0 },
            ..Shape::plain(130)
        };
        assert_searches_agree(&shape.generate(seed), seed);
    }
}
