//! What all timelines have in common.

use crate::decode::need::Need;
use crate::decode::{Pass, Reached};
use crate::model::Time;

pub(in crate::decode) trait Timeline {
    /// The first start from `earliest` on at which the activity fits.
    fn find(&self, need: Need, earliest: Time) -> Time;

    /// Adds the activity's demands from `start` on, where it must fit.
    fn book(&mut self, need: Need, start: Time);

    #[inline(always)]
    fn place(&mut self, need: Need, earliest: Time) -> Time {
        let start = self.find(need, earliest);
        self.book(need, start);
        start
    }

    /// Gives a scheme's loop a function of its own, compiled for this timeline's instructions.
    #[inline(never)]
    fn enter<T>(&mut self, scheme: impl FnOnce(&mut Self) -> T) -> T {
        scheme(self)
    }
}

/// A way to run a pass on any timeline. Each timeline gets code of its own for it.
pub(in crate::decode) trait Scheme {
    /// The timeline holds the outages and the fixed activities already.
    fn run(self, timeline: &mut impl Timeline, pass: &mut Pass<'_, '_>) -> Reached;
}
