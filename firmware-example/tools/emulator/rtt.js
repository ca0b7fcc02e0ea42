// Reads the log out of the chip's RAM, as a debug probe does. The firmware logs by RTT (Real-Time
// Transfer): it writes to a ring buffer, and a control block says where that is and how full.

import { RAM_START } from '../image/elf.js';

const SIGNATURE = 'SEGGER RTT';
/** Where the control block keeps the buffer's address, its size, and the two positions in it. */
const [BUFFER, SIZE, WRITE, READ] = [28, 32, 36, 40];

/**
 * Takes the bytes that were logged since the last call.
 * @param {import('rp2040js').RP2040} mcu
 * @param {number} block The address of the control block.
 */
export function drainLog(mcu, block) {
  const ram = Buffer.from(mcu.sram.buffer, block - RAM_START, SIGNATURE.length);
  const [buffer, size, write, read] = [BUFFER, SIZE, WRITE, READ].map((field) =>
    mcu.readUint32(block + field),
  );
  // Just after a reset, the start-up code may not have filled in the control block yet.
  if (ram.toString('latin1') !== SIGNATURE || size === 0) return new Uint8Array();
  mcu.writeUint32(block + READ, write);
  const length = (write + size - read) % size;
  return Uint8Array.from({ length }, (_, index) => mcu.readUint8(buffer + ((read + index) % size)));
}
