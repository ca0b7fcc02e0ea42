//! Divides the memory of a size class among the tables of a search.

use bytemuck::Pod;

/// Hands out consecutive slices. The same requests give the same slices at every step.
pub(crate) struct Pool<'a>(pub &'a mut [u64]);

impl<'a> Pool<'a> {
    pub fn take<T: Pod>(&mut self, len: usize) -> &'a mut [T] {
        let (taken, rest) = core::mem::take(&mut self.0).split_at_mut(words::<T>(len));
        self.0 = rest;
        &mut bytemuck::cast_slice_mut(taken)[..len]
    }
}

/// What [`Pool::take`] uses up.
pub(crate) const fn words<T>(len: usize) -> usize {
    (len * size_of::<T>()).div_ceil(size_of::<u64>())
}
