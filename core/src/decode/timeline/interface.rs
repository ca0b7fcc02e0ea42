//! What all timelines have in common.

use crate::decode::need::Need;
use crate::decode::window::{Admitted, Window};
use crate::decode::{Pass, Reached};
use crate::model::Time;

pub(in crate::decode) trait Timeline {
    /// Whether it is the fast way for resources in one word. A scheme then spends more code on speed.
    const IS_FAST: bool = false;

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

    /// Goes through a window in order, and admits each activity whose gate is open and whose first word fits
    /// on top of the load. Its `claim` to all else has to succeed too.
    ///
    /// This does not look at the timeline. It is here because a timeline knows the instructions to use.
    #[inline(always)]
    fn admit(
        &mut self,
        window: Window<'_>,
        load: u32,
        mut claim: impl FnMut(&mut Self, usize) -> bool,
    ) -> Admitted {
        window.admit(load, |place| claim(self, place))
    }

    /// The same with nothing more to claim.
    #[inline(always)]
    fn admit_all(&mut self, window: Window<'_>, load: u32) -> Admitted {
        self.admit(
            window,
            load,
            #[inline(always)]
            |_, _| true,
        )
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
