// The last step of `build`, which checks a linked program and writes the files to flash.

import { renameSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

import { runCommand } from '../command.js';
import { Elf } from './elf.js';
import { toUf2 } from './uf2.js';

const USAGE = `Usage: main.js ELF STEM

Prints the sizes of a linked program and, if all are within budget, writes STEM.elf and STEM.uf2.`;

const KIB = 1024;

/**
 * Lists the name, the bytes and the budget of each size that is checked. The bytes are `undefined`
 * if the program lacks the symbol that gives them.
 * @param {Elf} elf
 * @returns {[string, number | undefined, number][]}
 */
function sizes(elf) {
  const [top, bottom] = [elf.symbolValue('_stack_start'), elf.symbolValue('_stack_end')];
  return [
    ['flash', elf.flash.length, 256 * KIB],
    ['static RAM', elf.staticRamBytes(), 240 * KIB],
    ['stack reserved', top && bottom && top - bottom, 12 * KIB],
    ['Solver<J90Paper>', elf.symbolValue('paper_solver_bytes'), 12 * KIB],
  ];
}

/**
 * Replaces a file in one step, so that an emulator that starts meanwhile never reads half of it.
 * @param {string} path
 * @param {Buffer} bytes
 */
function publish(path, bytes) {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, bytes);
  renameSync(draft, path);
  console.log(resolve(path));
}

await runCommand('build', USAGE, () => {
  const [path, stem] = process.argv.slice(2);
  const elf = new Elf(path);
  for (const [name, bytes, budget] of sizes(elf)) {
    if (bytes === undefined) continue;
    console.log(`${name.padEnd(17)}${String(bytes).padStart(7)} of ${budget} bytes`);
    if (bytes > budget) {
      console.error(`error: ${name} is ${bytes - budget} bytes over its budget`);
      process.exitCode = 1;
    }
  }
  if (!process.exitCode) {
    publish(`${stem}.elf`, elf.bytes);
    publish(`${stem}.uf2`, toUf2(elf.flash));
  }
});
