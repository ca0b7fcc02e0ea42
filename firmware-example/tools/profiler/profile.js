// Shows where the emulated cycles of a cross-check go.

import { runCommand } from '../command.js';
import { crosscheck, sum } from './crosscheck.js';
import { disassemble, locate } from './places.js';

/** @import { Spot } from './crosscheck.js' */

const USAGE = `Usage: profile [--function TEXT] FILE... [FLAG]...

Runs picoplan crosscheck on the files, with any of its flags, and shows the emulated cycles for
each schedule by function, by source file and by line.

  --function TEXT  also list each instruction of the functions whose names contain the text`;

const ROWS = 20;
const HOT_SHARE = 0.99;

/**
 * Adds up the cycles of each name, and prints the names with the most.
 * @param {string} title
 * @param {[string, number][]} entries Names, which may repeat, and cycles for each schedule.
 */
function printRanking(title, entries) {
  /** @type {Map<string, number>} */
  const totals = new Map();
  for (const [name, cycles] of entries) totals.set(name, (totals.get(name) ?? 0) + cycles);
  const all = sum(entries, ([, cycles]) => cycles);
  console.log(`\n  cycles  share  ${title}`);
  for (const [name, cycles] of [...totals].sort((a, b) => b[1] - a[1]).slice(0, ROWS)) {
    const share = ((100 * cycles) / all).toFixed(1);
    console.log(`${cycles.toFixed(0).padStart(8)} ${share.padStart(5)}%  ${name}`);
  }
}

/**
 * Returns how many bytes of code account for HOT_SHARE of the cycles. That shows whether they would
 * fit a real chip's flash cache, so it counts whole cache lines of 8 bytes.
 * @param {Spot[]} spots
 */
function hotBytes(spots) {
  const lines = new Set();
  let left = HOT_SHARE * sum(spots, ({ cycles }) => cycles);
  for (const { address, cycles } of [...spots].sort((a, b) => b.cycles - a.cycles)) {
    if (left > 0) lines.add(address >> 3);
    left -= cycles;
  }
  return 8 * lines.size;
}

/** @param {import('./places.js').Place} place */
const lineOf = ({ lines: [first] }) => (first ? `${first.file}:${first.line}` : 'libraries');

/**
 * Prints each instruction, with its cycles, of the functions whose names contain the text.
 * @param {string} text
 * @param {Spot[]} spots
 * @param {number} schedules
 */
function printListing(text, spots, schedules) {
  const byAddress = new Map(spots.map((spot) => [spot.address, spot]));
  const ran = new Set(spots.map(({ routine }) => routine).filter((name) => name.includes(text)));
  if (ran.size === 0) throw new Error(`no function that ran has '${text}' in its name`);
  const instructions = disassemble();
  const places = locate(instructions.map(({ address }) => address));
  instructions.forEach(({ address, text: code }, index) => {
    const place = places[index];
    if (!ran.has(place.routine)) return;
    if (place.routine !== places[index - 1]?.routine) {
      console.log(`\n  cycles    runs  ${place.routine}`);
    }
    const spot = byAddress.get(address);
    const counts = [spot?.charged || spot?.cycles, spot?.runs].map((count) =>
      (count ? (count / schedules).toFixed(1) : '').padStart(8),
    );
    console.log(`${counts.join('')}  ${address.toString(16)}  ${code.padEnd(34)} ${lineOf(place)}`);
  });
}

await runCommand('profile', USAGE, () => {
  const flags = process.argv.slice(2);
  const [, text] = flags.includes('--function') ? flags.splice(flags.indexOf('--function'), 2) : [];
  const { runs, spots } = crosscheck(flags);
  const schedules = sum(runs, ({ device }) => device.schedules);
  console.log(`Emulated cycles for each of ${schedules} schedules, start-up and link included.`);
  console.log(`${100 * HOT_SHARE}% of them are spent in ${hotBytes(spots)} bytes of code.`);
  printRanking(
    'function',
    spots.map(({ routine, cycles }) => [routine, cycles / schedules]),
  );
  printRanking(
    'file, with the library routines that it calls',
    spots.map(({ lines, charged }) => [lines[0]?.file ?? 'libraries', charged / schedules]),
  );
  printRanking(
    'line, with the library routines that it calls',
    spots.map((spot) => [lineOf(spot), spot.charged / schedules]),
  );
  if (text !== undefined) printListing(text, spots, schedules);
});
