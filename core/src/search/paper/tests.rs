use std::vec::Vec;

use picoplan_test_support::{Shape, seeded};
use proptest::prelude::*;

use super::jump::jump;
use super::micro_move::micro_move;
use super::{Population, selection};
use crate::pool::Pool;
use crate::search::random::Random;
use crate::{ActivityId, J90, Solver};

fn network(activities: usize, links: impl IntoIterator<Item = (usize, usize)>) -> Solver<J90> {
    let mut solver = Solver::<J90>::new();
    let mut builder = solver.define();
    for _ in 0..activities {
        builder.activity(1).unwrap();
    }
    for (from, to) in links {
        builder
            .precedence(ActivityId::at(from), ActivityId::at(to))
            .unwrap();
    }
    builder.finish().unwrap();
    solver
}

type Move = fn(&mut [u16], usize, &crate::model::Reachability<'_>);

fn moved(step: Move, position: usize) -> [u16; 5] {
    let solver = network(5, [(0, 3), (3, 4)]);
    let mut order = [0, 1, 2, 3, 4];
    step(&mut order, position, &solver.problem().unwrap().matrix());
    order
}

#[test]
fn a_jump_lands_just_before_the_first_activity_that_it_reaches() {
    assert_eq!(moved(jump, 0), [1, 2, 0, 3, 4]);
    assert_eq!(moved(jump, 1), [0, 2, 3, 4, 1]);
    assert_eq!(moved(jump, 3), [0, 1, 2, 3, 4]);
}

#[test]
fn a_micro_move_swaps_unless_the_neighbour_must_precede() {
    assert_eq!(moved(micro_move, 3), [0, 1, 3, 2, 4]);
    assert_eq!(moved(micro_move, 4), [0, 1, 2, 3, 4]);
    assert_eq!(moved(micro_move, 0), [0, 1, 2, 3, 4]);
}

#[test]
fn selection_keeps_the_elite_and_draws_the_rest_by_weight() {
    let (mut random, mut drawn) = (Random::new(1), [0u32; 4]);
    for _ in 0..4_000 {
        let mut memory = [0; Population::cells(1, 4)];
        let mut population = Population::carve(&mut Pool(&mut memory), 1, 4);
        population.costs.copy_from_slice(&[13, 10, 12, 11]);
        population.orders.copy_from_slice(&[0, 1, 2, 3]);
        selection::select(&mut population, 1, &mut random);
        assert_eq!((population.ranking[0], population.orders[1]), (1, 1));
        for individual in [0, 2, 3] {
            drawn[usize::from(population.orders[individual])] += 1;
        }
    }
    for (count, weight) in drawn.into_iter().zip([1, 4, 2, 3]) {
        assert!(count.abs_diff(1_200 * weight) < 200, "{drawn:?}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn both_moves_keep_an_order_topological(seed: u64, moves in prop::collection::vec((any::<bool>(), 0..70usize), 40)) {
        let case = Shape::plain(70).generate(seed);
        let solver = network(70, case.links.iter().map(|link| (link.0, link.1)));
        let mut order = case.random_order(seed);
        for (jumps, position) in moves {
            let step = if jumps { jump } else { micro_move };
            step(&mut order, position, &solver.problem().unwrap().matrix());
            let place = |activity| order.iter().position(|&other| other == activity);
            let places: Vec<_> = (0..70).map(|activity| place(activity).unwrap()).collect();
            prop_assert!(case.links.iter().all(|link| places[link.0] < places[link.1]));
        }
    }
}
