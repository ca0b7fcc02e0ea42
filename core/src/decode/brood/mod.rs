//! The serial scheme for all orders of a brood at once, on vector instructions.
//!
//! Each placement has to wait for the one before it, and a large processor can work on the other orders in
//! the meantime. No pass is abandoned here. What a cutoff would have done is worked out afterwards, so the
//! results are those of passes that run one by one.

/// An array of what an expression gives for each sibling. Unlike a loop, it is sure to be unrolled, which
/// lets the values stay in registers.
macro_rules! for_each_sibling {
    ($sibling:ident => $value:expr) => {
        for_each_sibling!($sibling in 0 1 2 3 => $value)
    };
    ($sibling:ident in $($number:literal)* => $value:expr) => {
        [$({
            let $sibling: usize = $number;
            $value
        }),*]
    };
}

mod ahead;
mod card;
mod kind;
mod memory;
mod siblings;
mod ticks;
mod track;
mod walk;

pub(super) use ahead::run_ahead;
pub(super) use memory::words_to_clear;
pub(super) use siblings::run_sibling;
