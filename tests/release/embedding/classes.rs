//! Size classes as a program for the release declared them, with the memory that each took then.
//! This file is compiled both for the host and for the Cortex-M0+.

use picoplan_core::{J90, J90Paper, Solver, size_class};

size_class! {
    /// The class of the release's embedding guide.
    pub Cell { activities: 24, resources: 2, outages: 2, orders: 28 }
}

size_class! {
    /// Every J90 file, up to 1,000 schedules.
    pub SmallJ90 { activities: 92, words: 1, orders: 28 }
}

size_class! {
    /// Every J120 file, up to 5,000 schedules.
    pub SmallJ120 { activities: 122, words: 1, orders: 66 }
}

/// The bytes of a solver today and in the release.
#[derive(Debug)]
pub struct Size {
    pub today: usize,
    pub released: usize,
}

impl Size {
    const fn of<Class>(on_64_bit_host: usize, on_chip: usize) -> Self {
        let is_host = cfg!(target_pointer_width = "64");
        Self {
            today: size_of::<Solver<Class>>(),
            released: if is_host { on_64_bit_host } else { on_chip },
        }
    }

    /// The bytes by which the solver has grown past the 10% that it may grow.
    pub const fn excess(&self) -> usize {
        let allowed = self.released + self.released / 10;
        self.today.saturating_sub(allowed)
    }
}

// The host's figures were measured on x86-64. The chip's are those of the release's guide.
pub const CELL: Size = Size::of::<Cell>(12_520, 12_464);
pub const J90_PAPER: Size = Size::of::<J90Paper>(12_152, 12_096);
pub const SMALL_J90: Size = Size::of::<SmallJ90>(32_680, 32_624);
pub const FULL_J90: Size = Size::of::<J90>(99_848, 99_792);
pub const SMALL_J120: Size = Size::of::<SmallJ120>(54_984, 54_920);

/// No test runs on the chip, so the compiler makes these checks. Where one fails, the length of
/// the array in the compiler's message is the number of bytes too many.
#[cfg(target_os = "none")]
const _: () = {
    let _: [(); 0] = [(); CELL.excess()];
    let _: [(); 0] = [(); J90_PAPER.excess()];
    let _: [(); 0] = [(); SMALL_J90.excess()];
    let _: [(); 0] = [(); FULL_J90.excess()];
    let _: [(); 0] = [(); SMALL_J120.excess()];
    let _: [(); 0] = [(); J90_PAPER.today.saturating_sub(12 * 1024)];
};
