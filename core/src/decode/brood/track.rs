//! What the loop asks of a sibling's timeline.

use super::card::Card;
use crate::decode::timeline::vector::{Instructions, Steps};
use crate::model::Time;

pub(super) trait Track {
    /// The first start from `earliest` on at which the activity fits.
    fn find(&mut self, card: &Card, earliest: Time) -> Time;

    /// Adds its demand from the start that has just been found.
    fn book(&mut self, card: &Card, start: Time);
}

impl<I: Instructions> Track for Steps<'_, I> {
    #[inline(always)]
    fn find(&mut self, card: &Card, earliest: Time) -> Time {
        self.find_breakpoint(card.demand, card.duration, earliest)
    }

    #[inline(always)]
    fn book(&mut self, card: &Card, start: Time) {
        self.add(start, start + card.duration, card.demand);
    }
}
