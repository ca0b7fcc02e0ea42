//! The vector search for resources in several words.

use super::span::{BLOCK, Instructions, admit, blocks, first_run};
use crate::Time;
use crate::decode::need::Need;
use crate::decode::timeline::{Slots, Timeline};
use crate::decode::window::{Admitted, Window};

pub(super) struct Wide<'s, 'a, I> {
    pub instructions: I,
    pub slots: &'s mut Slots<'a>,
}

impl<I: Instructions> Timeline for Wide<'_, '_, I> {
    #[inline(always)]
    fn find(&self, need: Need, earliest: Time) -> Time {
        let slots = &*self.slots;
        if need.duration as usize > BLOCK {
            return slots.find(need, earliest);
        }
        let demands = slots.demand_row(need.row);
        first_run(
            earliest,
            need.duration,
            #[inline(always)]
            |base| {
                let mut free = u64::MAX;
                for (plane, (word, demand)) in slots.words.iter().zip(demands).enumerate() {
                    let loads = blocks(slots.loads, plane * slots.stride + base);
                    free &= self
                        .instructions
                        .free_ticks(loads, demand + word.bias, word.guards);
                }
                free
            },
            #[inline(always)]
            |_| u64::MAX,
        )
    }

    #[inline(always)]
    fn book(&mut self, need: Need, start: Time) {
        if need.duration as usize > BLOCK {
            return self.slots.book(need, start);
        }
        for (plane, &demand) in self.slots.demand_row(need.row).iter().enumerate() {
            let loads = &mut self.slots.loads[plane * self.slots.stride..];
            self.instructions.book(loads, demand, start, need.duration);
        }
    }

    #[inline(always)]
    fn admit(
        &mut self,
        window: Window<'_>,
        load: u32,
        claim: impl FnMut(&mut Self, usize) -> bool,
    ) -> Admitted {
        admit(self.instructions, self, window, load, claim)
    }

    #[inline(always)]
    fn enter<T>(&mut self, scheme: impl FnOnce(&mut Self) -> T) -> T {
        self.instructions.enable(
            #[inline(always)]
            || scheme(self),
        )
    }
}
