//! A panic is logged, and resets the chip.

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    defmt::error!("{}", defmt::Display2Format(info));
    reset()
}

/// `defmt::panic!` and its kin have written their own message by now.
#[defmt::panic_handler]
fn reset() -> ! {
    // Waits for a probe to read the log, but only if one is attached.
    defmt::flush();
    rp2040_hal::reset()
}
