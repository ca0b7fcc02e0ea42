//! Solves the problems that a host sends over USB serial or UART0.
#![no_std]
#![no_main]

mod board;
mod fault;
mod startup;
mod uart;
mod usb;

use defmt_rtt as _;
use picoplan_core::protocol::Server;
use picoplan_core::{J90, Solver};
use static_cell::ConstStaticCell;

// Both are all zeros, so they take no flash, and neither ever passes through the stack.
static SOLVER: ConstStaticCell<Solver<J90>> = ConstStaticCell::new(Solver::new());
static SERVER: ConstStaticCell<Server<2>> = ConstStaticCell::new(Server::new());

#[rp2040_hal::entry]
fn main() -> ! {
    let (solver, server) = (SOLVER.take(), SERVER.take());
    let (mut pico, mut usb, mut uart) = board::set_up();
    defmt::info!("ready: {}", solver.limits());

    loop {
        pico.feed_watchdog();
        usb.poll();
        let busy = server.poll(solver, [&mut usb, &mut uart], &mut pico);
        if !busy {
            startup::sleep();
        }
    }
}
