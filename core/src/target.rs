//! What kind of processor the crate is compiled for.

/// Whether to tune for a microcontroller, where a branch is cheap and a wide multiply is not. It
/// chooses between ways to the same result.
///
/// Such a processor is also why hot loops are `#[inline(never)]`: it has seven registers for them,
/// which the compiler spends on the surrounding function otherwise. And it is why some small
/// functions are inlined only where pointers have 64 bits: their copies would fill its flash.
pub(crate) const SMALL_CORE: bool = !cfg!(target_pointer_width = "64");
