// Packs a flash image as UF2, the kind of file that an RP2040 accepts on its BOOTSEL drive.

import { UF2Flags, encodeBlock, familyID } from 'uf2';

import { FLASH_START } from './elf.js';

/** The boot ROM accepts only blocks that hold exactly one page of flash. */
const PAGE_BYTES = 256;

/** @param {Buffer} flash */
export function toUf2(flash) {
  const boardFamily = familyID('Raspberry Pi RP2040');
  if (boardFamily === null) throw new Error('the package uf2 does not know the RP2040');
  const totalBlocks = Math.ceil(flash.length / PAGE_BYTES);
  // Zeros fill up the last page.
  const pages = Buffer.concat([flash], totalBlocks * PAGE_BYTES);
  const blocks = Array.from({ length: totalBlocks }, (_, blockNumber) => {
    const offset = blockNumber * PAGE_BYTES;
    return encodeBlock({
      flags: UF2Flags.familyIDPresent,
      flashAddress: FLASH_START + offset,
      payload: pages.subarray(offset, offset + PAGE_BYTES),
      blockNumber,
      totalBlocks,
      boardFamily,
    });
  });
  return Buffer.concat(blocks);
}
