//! The tables of the evolutionary search.

use super::initial::QueuedProject;
use super::population::Populations;
use crate::decode::Network;
use crate::model::Time;
use crate::pool::layout;
use crate::search::priority::Sorter;

layout! {
    pub(in crate::search) struct Memory(activities, links, words, projects, members) {
        /// The order that is being worked on.
        pub child: [u16; activities],
        /// Each activity's share of all work.
        pub shares: [u16; activities],
        /// For each activity, the value by which the next sort orders it.
        pub keys: [Time; activities],
        /// For each activity, whether a crossover has put it into the child yet.
        pub(super) taken: [u8; activities],
        pub(super) queue: [QueuedProject; projects],
        pub spare_order: [u16; activities],
        pub spare_project_times: [Time; projects],
    } and {
        pub(super) populations: Populations(activities, members),
        pub(super) network: Network(activities, links, words),
        pub(super) sorter: Sorter(activities),
    }
}
