//! Resources packed into machine words.
//!
//! Each resource gets a lane that is just wide enough for its capacity, with a guard bit above
//! it. A word's bias tops every lane up so that a load of one more than the capacity carries
//! into the guard bit: one addition and one mask test all the resources in a word.

/// The largest capacity of a resource: one bit of its word is the guard bit.
pub const MAX_CAPACITY: u32 = u32::MAX >> 1;

/// Where a resource lives in a row of packed words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lane {
    pub capacity: u32,
    word: u16,
    shift: u8,
    bits: u8,
}

impl Lane {
    fn mask(&self) -> u32 {
        (1 << self.bits) - 1
    }

    /// The position of its word in a row.
    pub fn word(&self) -> usize {
        self.word.into()
    }

    /// The bits of its word that hold its units.
    pub fn bits(&self) -> u32 {
        self.mask() << self.shift
    }

    /// The position of its guard bit, counted through a whole row.
    pub fn guard(&self) -> usize {
        32 * self.word() + usize::from(self.shift + self.bits)
    }

    /// What its word holds of this resource.
    pub fn units(&self, word: u32) -> u32 {
        (word >> self.shift) & self.mask()
    }

    /// A word of loads, with `units` more of this resource taken by an outage, or all that is left.
    pub fn with_outage(&self, word: u32, units: u32) -> u32 {
        self.with(word, self.capacity.min(self.units(word) + units))
    }

    /// Its word with this resource set to `units`, which must not exceed the capacity.
    pub fn with(&self, word: u32, units: u32) -> u32 {
        word & !(self.mask() << self.shift) | units << self.shift
    }
}

/// The constants that test all lanes of one word at once.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Word {
    pub guards: u32,
    pub bias: u32,
}

impl Word {
    /// Gives a resource the next lane of this word, which is number `index`, if there is room.
    pub fn add_lane(&mut self, index: usize, capacity: u32) -> Option<Lane> {
        let shift = u32::BITS - self.guards.leading_zeros();
        let bits = u32::BITS - capacity.leading_zeros();
        self.guards |= 1u32.checked_shl(shift + bits)?;
        let lane = Lane {
            capacity,
            word: index as u16,
            shift: shift as u8,
            bits: bits as u8,
        };
        self.bias |= (lane.mask() - capacity) << shift;
        Some(lane)
    }

    /// Whether `demand` on top of `load` exceeds a capacity. Each alone must be within them.
    #[inline(always)]
    pub fn clashes(&self, load: u32, demand: u32) -> bool {
        self.overloads(load, demand) != 0
    }

    /// The guard bits of the resources that it exceeds.
    #[inline(always)]
    pub fn overloads(&self, load: u32, demand: u32) -> u32 {
        load.wrapping_add(demand.wrapping_add(self.bias)) & self.guards
    }
}

/// [`Word::clashes`] for whole rows.
#[inline(always)]
pub(crate) fn rows_clash(words: &[Word], load: &[u32], demand: &[u32]) -> bool {
    if let ([word], [load, ..], [demand]) = (words, load, demand) {
        return word.clashes(*load, *demand);
    }
    let rows = words.iter().zip(load).zip(demand);
    rows.fold(0, |guards, ((word, &load), &demand)| {
        guards | word.overloads(load, demand)
    }) != 0
}

/// Books a row of demands on a row of loads.
#[inline(always)]
pub(crate) fn add_row(load: &mut [u32], demand: &[u32]) {
    match (load, demand) {
        ([load, ..], [demand]) => *load += demand,
        (load, _) => load
            .iter_mut()
            .zip(demand)
            .for_each(|(load, demand)| *load += demand),
    }
}
