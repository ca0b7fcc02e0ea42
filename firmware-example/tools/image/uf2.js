// UF2, the format that an RP2040 in BOOTSEL mode takes as a file.

import { FLASH_START } from './elf.js';

const BLOCK_BYTES = 512;
/** The boot ROM takes whole flash pages only. */
const PAGE_BYTES = 256;
const MAGIC_START = [0x0a32_4655, 0x9e5d_5157];
const MAGIC_END = 0x0ab1_6f30;
const HAS_FAMILY = 0x2000;
const RP2040_FAMILY = 0xe48b_ff56;

/** @param {Buffer} flash */
export function toUf2(flash) {
  const count = Math.ceil(flash.length / PAGE_BYTES);
  const blocks = Array.from({ length: count }, (_, index) => {
    const [block, offset] = [Buffer.alloc(BLOCK_BYTES), index * PAGE_BYTES];
    const address = FLASH_START + offset;
    const header = [...MAGIC_START, HAS_FAMILY, address, PAGE_BYTES, index, count, RP2040_FAMILY];
    header.forEach((word, position) => block.writeUInt32LE(word, 4 * position));
    flash.copy(block, 4 * header.length, offset, offset + PAGE_BYTES);
    block.writeUInt32LE(MAGIC_END, BLOCK_BYTES - 4);
    return block;
  });
  return Buffer.concat(blocks);
}
