// Reads the log out of the chip's RAM, as a debug probe does.

import { RAM_START } from '../image/elf.js';

const SIGNATURE = 'SEGGER RTT';
/** Offsets in the control block, of the fields of its first channel to the host. */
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
  // The start-up code may still be copying the block.
  if (ram.toString('latin1') !== SIGNATURE || size === 0) return new Uint8Array();
  mcu.writeUint32(block + READ, write);
  const length = (write + size - read) % size;
  return Uint8Array.from({ length }, (_, index) => mcu.readUint8(buffer + ((read + index) % size)));
}
