// Runs `picoplan crosscheck` against the emulator, and collects its results and its profile.

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { inFirmwareFolder } from '../command.js';
import { locate } from './places.js';

export const CYCLES_PER_MICRO = 125;

/**
 * The fields of one run that the profiler reads from `picoplan crosscheck --format json`.
 * @typedef {object} Run
 * @property {string} file
 * @property {{ schedules: number, objective: number }} device
 * @property {number} device_micros
 * @property {number} device_start_micros
 * @property {number} device_longest_step_micros
 */

/**
 * An instruction that ran, with its cycles and its place in the source.
 * @typedef {import('./recorder.js').Sample & import('./places.js').Place} Spot
 */

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} value
 */
export const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

/** Returns the path in PICOPLAN if that is set, or else builds the host program here. */
function hostProgram() {
  if (process.env.PICOPLAN) return process.env.PICOPLAN;
  const flags = ['build', '--bin', 'picoplan', '--message-format=json-render-diagnostics'];
  const cwd = inFirmwareFolder('..');
  const messages = execFileSync('cargo', flags, { cwd, encoding: 'utf8', maxBuffer: 1 << 30 });
  const programs = messages.trimEnd().split('\n').map((row) => JSON.parse(row).executable);
  return String(programs.find(Boolean));
}

/**
 * @param {string[]} flags Files and flags for `picoplan crosscheck`.
 * @returns {{ runs: Run[], spots: Spot[] }}
 */
export function crosscheck(flags) {
  const folder = mkdtempSync(join(tmpdir(), 'picoplan-'));
  try {
    const [EMULATE, PROFILE] = [inFirmwareFolder('emulate'), join(folder, 'profile.json')];
    const link = ['--exec', '"$EMULATE" --profile "$PROFILE"', '--format', 'json'];
    const host = spawnSync(hostProgram(), ['crosscheck', ...flags, ...link], {
      env: { ...process.env, EMULATE, PROFILE },
      stdio: ['ignore', 'pipe', 'inherit'],
      encoding: 'utf8',
      maxBuffer: 1 << 30,
    });
    if (host.status !== 0) throw host.error ?? new Error('the cross-check failed');
    /** @type {import('./recorder.js').Sample[]} */
    const samples = JSON.parse(readFileSync(PROFILE, 'utf8'));
    const places = locate(samples.map(({ address }) => address));
    const spots = samples.map((sample, index) => ({ ...sample, ...places[index] }));
    return { runs: JSON.parse(host.stdout), spots };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
