//! Panics on purpose, to show what the firmware's handler does. No request can provoke that.
#![no_std]
#![no_main]

#[path = "../src/fault.rs"]
mod fault;
#[path = "../src/startup.rs"]
#[expect(dead_code, reason = "only the boot block is needed")]
mod startup;

use defmt_rtt as _;

#[rp2040_hal::entry]
fn main() -> ! {
    defmt::info!("booted");
    panic!("on purpose");
}
