// Carries bytes between the host and the emulated chip, over USB serial or UART0.

import { USBCDC } from 'rp2040js';

/** @import { Chip } from './chip.js' */

/**
 * @typedef {object} Host
 * @property {() => number | undefined} read The next byte for the chip, if there is one.
 * @property {(bytes: Iterable<number>) => void} write Takes bytes from the chip.
 */

/**
 * Connects a chip to a host. The caller must call the returned function from time to time, which
 * passes the host's waiting bytes to the chip.
 * @typedef {(chip: Chip, host: Host) => () => void} Link
 */

const USB_PACKET_BYTES = 64;
/** A byte with its start and stop bits is ten bits long, and the line runs at 115,200 baud. */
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
    // rp2040-hal asks for its first packet before rp2040js knows which endpoint carries serial
    // data, so rp2040js misses the request. This repeats it.
    Object.assign(serial, { pendingReadSize: USB_PACKET_BYTES });
    connected = true;
    feed();
  };
  return feed;
}

/**
 * Bytes arrive at the line's speed in emulated time. As on a real line, they are lost if the
 * firmware lets the UART's receive buffer fill up.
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
