//! The vector instructions of x86-64, and the only `unsafe` in the crate.
//!
//! An intrinsic is unsafe here for one reason: the processor might lack it. [`Avx2`] and
//! [`Avx512`] have private fields and come only from `detect`, so holding one proves that it does
//! not. No pointer is used: arrays become vectors by value, through `bytemuck`.
#![allow(unsafe_code)]

use core::arch::x86_64::*;

use bytemuck::cast;

use super::span::{BLOCK, Instructions};

cpufeatures::new!(has_avx2, "avx2", "bmi1", "bmi2");
cpufeatures::new!(has_avx512, "avx512f", "avx512bw", "bmi1", "bmi2");

#[derive(Clone, Copy)]
pub(in crate::decode) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        has_avx2::get().then_some(Self(()))
    }
}

impl Instructions for Avx2 {
    #[inline(always)]
    fn fitting(self, loads: &[u32; 2 * BLOCK], probe: u32, guards: u32) -> u32 {
        let mut clashes: [__m256i; 4] = cast(*loads);
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe {
            for lanes in &mut clashes {
                let sum = _mm256_add_epi32(*lanes, _mm256_set1_epi32(probe as i32));
                *lanes = _mm256_and_si256(sum, _mm256_set1_epi32(guards as i32));
            }
            // Saturation keeps what is not zero from becoming zero. Packing works within
            // halves of a register, and the permutation puts the ticks back in order.
            let low = _mm256_packs_epi32(clashes[0], clashes[1]);
            let high = _mm256_packs_epi32(clashes[2], clashes[3]);
            let places = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
            let bytes = _mm256_permutevar8x32_epi32(_mm256_packs_epi16(low, high), places);
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256())) as u32
        }
    }

    #[inline(always)]
    fn add<const TICKS: usize>(
        self,
        loads: &mut [u32; TICKS],
        demand: u32,
        offset: u32,
        duration: u32,
    ) {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe {
            // Counted from `i32::MIN` at the start, ticks before it wrap to the top.
            let first = _mm256_set1_epi32(i32::MIN.wrapping_sub(offset as i32));
            let mut ticks = _mm256_add_epi32(first, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
            let end = _mm256_set1_epi32(i32::MIN + duration as i32);
            for lanes in loads.as_chunks_mut::<8>().0 {
                let inside = _mm256_cmpgt_epi32(end, ticks);
                let added = _mm256_and_si256(inside, _mm256_set1_epi32(demand as i32));
                *lanes = cast(_mm256_add_epi32(cast(*lanes), added));
                ticks = _mm256_add_epi32(ticks, _mm256_set1_epi32(8));
            }
        }
    }

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the processor has these features.
        unsafe { enabled(work) }
    }
}

#[derive(Clone, Copy)]
pub(in crate::decode) struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        has_avx512::get().then_some(Self(()))
    }
}

impl Instructions for Avx512 {
    #[inline(always)]
    fn fitting(self, loads: &[u32; 2 * BLOCK], probe: u32, guards: u32) -> u32 {
        let blocks: [__m512i; 2] = cast(*loads);
        let mut free = [0; 2];
        // SAFETY: `self` proves that the processor has AVX-512.
        unsafe {
            for (bits, block) in free.iter_mut().zip(blocks) {
                let sum = _mm512_add_epi32(block, _mm512_set1_epi32(probe as i32));
                *bits = _mm512_testn_epi32_mask(sum, _mm512_set1_epi32(guards as i32)).into();
            }
            _mm512_kunpackw(free[1], free[0])
        }
    }

    #[inline(always)]
    fn add<const TICKS: usize>(
        self,
        loads: &mut [u32; TICKS],
        demand: u32,
        offset: u32,
        duration: u32,
    ) {
        let inside = ((1u32 << duration) - 1) << offset;
        for (block, lanes) in loads.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
            let (old, mask) = (cast(*lanes), (inside >> (BLOCK * block)) as u16);
            // SAFETY: `self` proves that the processor has AVX-512.
            *lanes = cast(unsafe {
                _mm512_mask_add_epi32(old, mask, old, _mm512_set1_epi32(demand as i32))
            });
        }
    }

    #[inline(always)]
    fn add_to_first(self, loads: &mut [u32; BLOCK], demand: u32, duration: u32) {
        let (old, ticks) = (
            cast(*loads),
            cast([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]),
        );
        // SAFETY: `self` proves that the processor has AVX-512.
        *loads = cast(unsafe {
            let inside = _mm512_cmplt_epu32_mask(ticks, _mm512_set1_epi32(duration as i32));
            _mm512_mask_add_epi32(old, inside, old, _mm512_set1_epi32(demand as i32))
        });
    }

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the processor has these features.
        unsafe { enabled(work) }
    }
}
