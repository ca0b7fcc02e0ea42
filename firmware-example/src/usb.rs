//! A USB serial port. The host waits while the device is busy, so polling loses no byte.

use cortex_m::peripheral::NVIC;
use picoplan_core::protocol::Port;
use rp2040_hal::pac::{Interrupt, interrupt};
use rp2040_hal::usb::UsbBus;
use static_cell::StaticCell;
use usb_device::bus::UsbBusAllocator;
use usb_device::prelude::*;
use usbd_serial::{SerialPort, USB_CLASS_CDC};

/// The ids that V-USB shares among serial devices. A product needs its own.
const IDS: UsbVidPid = UsbVidPid(0x16c0, 0x27dd);

pub struct Usb {
    device: UsbDevice<'static, UsbBus>,
    serial: SerialPort<'static, UsbBus>,
}

impl Usb {
    pub fn new(bus: UsbBus) -> Self {
        static ALLOCATOR: StaticCell<UsbBusAllocator<UsbBus>> = StaticCell::new();
        let allocator = ALLOCATOR.init(UsbBusAllocator::new(bus));
        let serial = SerialPort::new(allocator);
        let names = StringDescriptors::default()
            .manufacturer("picoplan")
            .product("picoplan solver")
            .serial_number("1");
        let Ok(builder) = UsbDeviceBuilder::new(allocator, IDS)
            .device_class(USB_CLASS_CDC)
            .max_packet_size_0(64)
            .and_then(|builder| builder.strings(&[names]))
        else {
            defmt::panic!("the USB descriptors are invalid");
        };
        let device = builder.build();
        Self { device, serial }
    }

    /// Answers the host's control requests, and moves packets.
    pub fn poll(&mut self) {
        self.device.poll(&mut [&mut self.serial]);
    }
}

impl Port for Usb {
    fn read(&mut self) -> Option<u8> {
        let mut byte = [0];
        (self.serial.read(&mut byte) == Ok(1)).then_some(byte[0])
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        self.serial.write(bytes).unwrap_or(0)
    }
}

/// Only wakes the main loop, whose next sleep turns the interrupt on again.
#[interrupt]
fn USBCTRL_IRQ() {
    NVIC::mask(Interrupt::USBCTRL_IRQ);
}
