// Measures in emulated cycles how long the calls of the solver take, for planning a control loop.

import { parseArgs } from 'node:util';

import { runCommand } from '../command.js';
import { CYCLES_PER_MICRO, crosscheck, sum } from './crosscheck.js';

const USAGE = `Usage: measure [--orders N] [--schedules N] FILE...

Measures emulated cycles on the files. The same build gives the same figures, but for the
rounding of the chip's microsecond timer.

  --orders N     random topological orders to decode for each file (default: 100)
  --schedules N  the budget of the default search for each file (default: 1000)`;

const DECODER_FOLDER = 'core/src/decode/';

/**
 * Returns the mean cycles that the decoder takes for a random order. It runs only the first
 * generation of the paper's algorithm, which consists of random orders that are decoded in full.
 * @param {string[]} files
 * @param {string} orders
 */
function cyclesPerDecode(files, orders) {
  const flags = ['--algorithm', 'paper', '--population', orders, '--generations', '0'];
  const { runs, spots } = crosscheck([...files, ...flags]);
  const inside = spots.filter(({ lines }) =>
    lines.some(({ file }) => file.startsWith(DECODER_FOLDER)),
  );
  return sum(inside, ({ charged }) => charged) / sum(runs, ({ device }) => device.schedules);
}

/**
 * @param {string} name
 * @param {number} value
 */
function print(name, value) {
  console.log(`${name.padEnd(46)}${value.toFixed(0).padStart(10)}`);
}

await runCommand('measure', USAGE, () => {
  const { values, positionals: files } = parseArgs({
    allowPositionals: true,
    options: {
      orders: { type: 'string', default: '100' },
      schedules: { type: 'string', default: '1000' },
    },
  });
  print('cycles per decode of a random order, mean', cyclesPerDecode(files, values.orders));

  const { runs } = crosscheck([...files, '--schedules', values.schedules]);
  const schedules = sum(runs, ({ device }) => device.schedules);
  const starts = runs.map((run) => CYCLES_PER_MICRO * run.device_start_micros);
  const steps = runs.map((run) => CYCLES_PER_MICRO * run.device_longest_step_micros);
  const cycles = CYCLES_PER_MICRO * sum(runs, (run) => run.device_micros);
  print('schedules of the default search', schedules);
  print('cycles per schedule, start included', cycles / schedules);
  print('cycles of the longest step(1)', Math.max(...steps));
  print('cycles of start, mean', sum(starts, Number) / runs.length);
  print('cycles of start, longest', Math.max(...starts));
});
