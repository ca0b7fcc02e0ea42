// The host's ends of the chip's two serial links.

import { USBCDC } from 'rp2040js';

/** @import { Chip } from './chip.js' */

/**
 * @typedef {object} Host
 * @property {() => number | undefined} read The next byte for the chip, if there is one.
 * @property {(bytes: Iterable<number>) => void} write Takes bytes from the chip.
 */

/**
 * Connects a chip to a host, and returns a function that feeds the chip.
 * @typedef {(chip: Chip, host: Host) => () => void} Link
 */

const USB_PACKET_BYTES = 64;
/** Ten bits at 115,200 baud. */
const UART_BYTE_NANOS = 86_806;

/** @type {Link} */
function usb(chip, host) {
  const serial = new USBCDC(chip.mcu.usbCtrl);
  let connected = false;
  const feed = () => {
    while (connected && !serial.txFIFO.full) {
      const byte = host.read();
      if (byte === undefined) return;
      serial.sendSerialByte(byte);
    }
  };
  serial.onSerialData = host.write;
  serial.onDeviceConnected = () => {
    // rp2040-hal arms its OUT endpoint before rp2040js knows which one that is.
    Object.assign(serial, { pendingReadSize: USB_PACKET_BYTES });
    connected = true;
    feed();
  };
  return feed;
}

/**
 * Bytes come at the line's speed in emulated time, and as on a real line they do not wait for
 * room: firmware that leaves the FIFO full loses them.
 * @type {Link}
 */
function uart(chip, host) {
  const [port] = chip.mcu.uart;
  let sending = false;
  const next = chip.clock.createAlarm(() => {
    sending = false;
    feed();
  });
  const feed = () => {
    const byte = port.enabled && !sending ? host.read() : undefined;
    if (byte === undefined) return;
    port.feedByte(byte);
    sending = true;
    next.schedule(UART_BYTE_NANOS);
  };
  port.onByte = (byte) => host.write([byte]);
  return feed;
}

export const LINKS = new Map([
  ['usb', usb],
  ['uart', uart],
]);
