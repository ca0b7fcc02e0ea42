// Counts how often each instruction runs in the emulator, and the cycles that it takes.

import { writeFileSync } from 'node:fs';

import { FLASH_START } from '../image/elf.js';

/**
 * @typedef {object} Sample
 * @property {number} address
 * @property {number} runs How often the instruction ran.
 * @property {number} cycles Its own cycles.
 * @property {number} charged Its own cycles and those of the library routines that it called, such
 *   as `memcpy`. This is 0 for an instruction outside picoplan's functions.
 */

export class Recorder {
  /** The latest instruction in one of picoplan's functions, which is charged for library code. */
  #caller = 0;

  /**
   * @param {import('../image/elf.js').Elf} elf
   * @param {string} path
   */
  constructor(elf, path) {
    this.path = path;
    // An instruction can start at any even address, so each table has an entry for every two bytes.
    const length = Math.ceil(elf.flash.length / 2);
    this.runs = new Float64Array(length);
    this.cycles = new Float64Array(length);
    this.charged = new Float64Array(length);
    this.isOurs = new Uint8Array(length);
    for (const { name, value, size, isFunction } of elf.symbols) {
      const first = (value - FLASH_START) / 2;
      if (isFunction && name.includes('picoplan')) this.isOurs.fill(1, first, first + size / 2);
    }
  }

  /** @type {import('../emulator/chip.js').Observer} */
  observe = (address, cycles) => {
    const index = (address - FLASH_START) >> 1;
    if (this.isOurs[index]) this.#caller = index;
    this.runs[index]++;
    this.cycles[index] += cycles;
    this.charged[this.#caller] += cycles;
  };

  save() {
    /** @type {Sample[]} */
    const samples = Array.from(this.runs, (runs, index) => ({
      address: FLASH_START + 2 * index,
      runs,
      cycles: this.cycles[index],
      charged: this.charged[index],
    }));
    writeFileSync(this.path, JSON.stringify(samples.filter(({ runs }) => runs > 0)));
  }
}
