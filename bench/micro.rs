//! Microbenchmarks of the core: `cargo bench -p picoplan-core --features simd`.
//!
//! `decode` runs on generated problems of 92 activities, or on every Patterson file in the folder
//! that `PICOPLAN_RCP` names. An item is one pass of the decoder.

use std::sync::LazyLock;
use std::{env, fs, thread};

use divan::Bencher;
use divan::counter::ItemsCount;
use picoplan_core::{AnySolver, Decoder, LinkKind, Parameters, Solver, size_class};
use picoplan_test_support::{Case, Shape, Task, Textbook};

size_class! {
    /// It has as many slots for each activity as the command line has.
    Roomy { activities: 1_000, slots: 256_000 }
}

/// Too many for the processor to learn their branches by heart.
const ORDERS: u64 = 1_000;
const SCHEDULES: u64 = 5_000;

static PROBLEMS: LazyLock<Vec<(Case, Vec<Vec<u16>>)>> = LazyLock::new(|| {
    let cases: Vec<_> = match env::var_os("PICOPLAN_RCP") {
        Some(folder) => (fs::read_dir(folder).unwrap())
            .map(|entry| read_patterson(&fs::read_to_string(entry.unwrap().path()).unwrap()))
            .collect(),
        None => (0..8).map(|seed| Shape::plain(92).generate(seed)).collect(),
    };
    let with_orders = |case: Case| {
        let orders = (0..ORDERS).map(|seed| case.random_order(seed)).collect();
        (case, orders)
    };
    cases.into_iter().map(with_orders).collect()
});

fn read_patterson(text: &str) -> Case {
    let mut numbers = text.split_whitespace().map(|token| token.parse().unwrap());
    let mut take = |count: u32| numbers.by_ref().take(count as usize).collect::<Vec<u32>>();
    let (activities, resources) = (take(1)[0], take(1)[0]);
    let mut case = Case {
        capacities: take(resources),
        ..Case::default()
    };
    for from in 0..activities as usize {
        let (duration, demands, successors) = (take(1)[0], take(resources), take(1)[0]);
        case.tasks.push(Task {
            duration,
            demands,
            ..Task::default()
        });
        let link = |to: u32| (from, to as usize - 1, LinkKind::FinishToStart, 0);
        case.links.extend(take(successors).into_iter().map(link));
    }
    case
}

fn solver_for(case: &Case) -> Box<AnySolver> {
    let mut solver: Box<AnySolver> = Box::new(Solver::<Roomy>::new());
    case.define(&mut solver).unwrap();
    solver
}

fn all_orders() -> ItemsCount {
    ItemsCount::new(ORDERS * PROBLEMS.len() as u64)
}

#[divan::bench(sample_count = 10)]
fn textbook(bencher: Bencher) {
    let mut decoders: Vec<_> = PROBLEMS
        .iter()
        .map(|(case, _)| Textbook::new(case))
        .collect();
    bencher.counter(all_orders()).bench_local(|| {
        for (decoder, (_, orders)) in decoders.iter_mut().zip(&*PROBLEMS) {
            for order in orders {
                divan::black_box(decoder.decode(order));
            }
        }
    });
}

/// The decoders that this processor has.
fn decoders() -> Vec<Decoder> {
    let mut solver = solver_for(&PROBLEMS[0].0);
    let mut all = vec![
        Decoder::Breakpoints,
        Decoder::Packed,
        Decoder::Avx2,
        Decoder::Avx512,
    ];
    all.retain(|&decoder| {
        solver.prefer(decoder);
        solver.decoder() == Some(decoder)
    });
    all
}

/// This includes the check that `Solver::decode` makes of each order.
#[divan::bench(args = decoders(), sample_count = 20)]
fn decode(bencher: Bencher, decoder: Decoder) {
    let mut solvers: Vec<_> = PROBLEMS.iter().map(|(case, _)| solver_for(case)).collect();
    solvers.iter_mut().for_each(|solver| solver.prefer(decoder));
    bencher.counter(all_orders()).bench_local(|| {
        for (solver, (_, orders)) in solvers.iter_mut().zip(&*PROBLEMS) {
            for order in orders {
                divan::black_box(solver.decode(order).unwrap());
            }
        }
    });
}

/// That check by itself, on orders that fail it only at their last links.
#[divan::bench(sample_count = 20)]
fn check(bencher: Bencher) {
    let spoilt = |(case, orders): &(Case, Vec<Vec<u16>>)| {
        let last = case.links.iter().map(|link| link.0 as u16).max().unwrap();
        let mut orders = orders.clone();
        orders
            .iter_mut()
            .for_each(|order| order.sort_by_key(|&activity| activity == last));
        (solver_for(case), orders)
    };
    let mut problems: Vec<_> = PROBLEMS.iter().map(spoilt).collect();
    bencher.counter(all_orders()).bench_local(|| {
        for (solver, orders) in &mut problems {
            for order in orders {
                assert!(solver.decode(order).is_err());
            }
        }
    });
}

/// The whole default search, with two links for each activity and the same capacities throughout.
/// A long network is as wide as the base, and a wide one has ten times the activities ready at once.
#[divan::bench(args = ["base", "long", "wide", "base-in-seconds", "wide-in-seconds"], sample_count = 5)]
fn scale(bencher: Bencher, name: &str) {
    let shape = match name.trim_end_matches("-in-seconds") {
        "base" => Shape::plain(100),
        "long" => Shape::plain(1_000),
        _ => Shape {
            link_span: 300,
            ..Shape::plain(1_000)
        },
    };
    let ticks = if name.ends_with("seconds") { 3_600 } else { 1 };
    let mut solver = solver_for(&shape.generate(1).stretched(ticks));
    let mut parameters = Parameters::new();
    parameters.schedules = Some(SCHEDULES);
    let mut search = || {
        solver.start(&parameters).unwrap();
        solver.step(SCHEDULES);
        solver.progress()
    };
    let progress = search();
    assert_eq!(progress.schedules, SCHEDULES, "the search ended early");
    bencher
        .counter(ItemsCount::new(progress.passes))
        .bench_local(search);
}

fn main() {
    // A solver is built on the stack before it is boxed.
    let bench = thread::Builder::new()
        .stack_size(32 << 20)
        .spawn(divan::main);
    bench.unwrap().join().unwrap();
}
