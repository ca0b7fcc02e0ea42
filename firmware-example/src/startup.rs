//! All that needs `unsafe`: the boot block, the interrupt controller and the painted stack.
#![allow(unsafe_code)]

use cortex_m::peripheral::NVIC;
use picoplan_core::{J90Paper, Solver};
use rp2040_hal::pac::Interrupt;

/// The boot ROM checks these 256 bytes and runs them, and they set up the flash chip.
#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

// A symbol that takes no memory, from which `build` reads this size on the 32-bit target.
core::arch::global_asm!(
    ".globl paper_solver_bytes",
    ".set paper_solver_bytes, {}",
    const size_of::<Solver<J90Paper>>(),
);

pub fn enable_interrupt(interrupt: Interrupt) {
    // SAFETY: this could only break a critical section that works by masking single interrupts,
    // and all of ours turn them off as a whole.
    unsafe { NVIC::unmask(interrupt) }
}

/// Sleeps until the next interrupt. If one has come since the last sleep, it returns at once,
/// so a byte that arrives just before the call is not left waiting.
pub fn sleep() {
    enable_interrupt(Interrupt::USBCTRL_IRQ);
    cortex_m::asm::wfe();
}

/// How many bytes of the stack have lost the paint that they got at reset.
pub fn stack_high_water() -> u32 {
    unsafe extern "C" {
        static _stack_start: u32;
        static _stack_end: u32;
    }
    let (bottom, top) = (&raw const _stack_end, &raw const _stack_start);
    let mut word = bottom;
    // SAFETY: the linker script puts aligned RAM between the two symbols, all of it painted at
    // reset. The scan stops at the first word that was ever used, below every live frame.
    while word < top && unsafe { word.read_volatile() } == cortex_m_rt::STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    (top.addr() - word.addr()) as u32
}
