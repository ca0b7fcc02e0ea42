// The parts of a little-endian 32-bit ELF file that a loader needs.

import { readFileSync } from 'node:fs';

export const FLASH_START = 0x1000_0000;
export const RAM_START = 0x2000_0000;

const MAGIC = '\x7fELF\x01\x01';
const LOAD_SEGMENT = 1;
const SYMBOL_TABLE = 2;
const FUNCTION_SYMBOL = 2;
const WRITE_AND_ALLOC = 0b11;
const SYMBOL_BYTES = 16;

/** @typedef {{ name: string, value: number, size: number, isFunction: boolean }} ElfSymbol */

export class Elf {
  /** @param {string} path */
  constructor(path) {
    this.bytes = readFileSync(path);
    if (this.bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) {
      throw new Error(`${path} is not a 32-bit little-endian ELF file`);
    }
    this.segments = this.#table(28, 42).map((at) => this.#record(at, 8));
    this.sections = this.#table(32, 46).map((at) => this.#record(at, 10));
    this.symbols = this.#symbols();
  }

  /** The content of flash, from its first byte to the last that is used. */
  flash() {
    const loaded = this.segments.filter(([kind, , , , size]) => kind === LOAD_SEGMENT && size > 0);
    const end = Math.max(...loaded.map(([, , , address, size]) => address + size));
    const flash = Buffer.alloc(end - FLASH_START);
    for (const [, offset, , address, size] of loaded) {
      this.bytes.copy(flash, address - FLASH_START, offset, offset + size);
    }
    return flash;
  }

  staticRamBytes() {
    return this.sections
      .filter(([, , flags]) => (flags & WRITE_AND_ALLOC) === WRITE_AND_ALLOC)
      .reduce((total, [, , , , , size]) => total + size, 0);
  }

  /** @param {string} name */
  symbolValue(name) {
    return this.symbols.find((symbol) => symbol.name === name)?.value;
  }

  /** @returns {ElfSymbol[]} */
  #symbols() {
    const table = this.sections.find(([, kind]) => kind === SYMBOL_TABLE);
    if (!table) return [];
    const [, , , , offset, length, namesSection] = table;
    const [, , , , names] = this.sections[namesSection];
    return Array.from({ length: length / SYMBOL_BYTES }, (_, index) => {
      const [nameOffset, value, size, info] = this.#record(offset + index * SYMBOL_BYTES, 4);
      const start = names + nameOffset;
      const name = this.bytes.toString('utf8', start, this.bytes.indexOf(0, start));
      const isFunction = (info & 0xf) === FUNCTION_SYMBOL;
      // The lowest bit of a function's address only marks Thumb code.
      return { name, value: isFunction ? value & ~1 : value, size, isFunction };
    });
  }

  /**
   * Where each entry of a header table begins.
   * @param {number} offsetField
   * @param {number} sizeField The count of entries follows it.
   */
  #table(offsetField, sizeField) {
    const offset = this.bytes.readUInt32LE(offsetField);
    const size = this.bytes.readUInt16LE(sizeField);
    const length = this.bytes.readUInt16LE(sizeField + 2);
    return Array.from({ length }, (_, index) => offset + index * size);
  }

  /**
   * @param {number} at
   * @param {number} length In 32-bit words.
   */
  #record(at, length) {
    return Array.from({ length }, (_, index) => this.bytes.readUInt32LE(at + 4 * index));
  }
}
