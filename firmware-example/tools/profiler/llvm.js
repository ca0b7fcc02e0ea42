// Names, source lines and disassembly for addresses, from LLVM's tools.

import { spawnSync } from 'node:child_process';
import { relative } from 'node:path';

import { FIRMWARE, inFirmwareFolder } from '../command.js';

/**
 * @typedef {object} Place
 * @property {string} routine The function that the address is in, after inlining.
 * @property {{ file: string, line: number }[]} lines The project's own lines that it comes from,
 *   from the innermost inlined call outward.
 */

/** @typedef {{ FunctionName: string, FileName: string, Line: number }} Frame */

/**
 * @param {string} tool
 * @param {string[]} flags
 * @param {string} [input]
 */
function llvm(tool, flags, input) {
  const run = spawnSync(tool, flags, { input, encoding: 'utf8', maxBuffer: 1 << 30 });
  if (run.error) throw new Error(`cannot run ${tool}, which is in Debian's package llvm`);
  if (run.status !== 0) throw new Error(`${tool} failed: ${run.stderr}`);
  return run.stdout.trimEnd().split('\n');
}

const ESCAPES = { LT: '<', GT: '>', RF: '&', LP: '(', RP: ')', C: ',', BP: '*' };

/**
 * Finishes the demangling of a Rust name, which LLVM reads as C++.
 * @param {string} name
 */
function tidy(name) {
  return Object.entries(ESCAPES)
    .reduce((text, [code, character]) => text.replaceAll(`$${code}$`, character), name)
    .replace(/\$u(\w\w)\$/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/::h[0-9a-f]{16}\b|\b_(?=[<{])/g, '')
    .replaceAll('..', '::')
    .replaceAll('picoplan_core::', '');
}

/**
 * @param {number[]} addresses
 * @returns {Place[]}
 */
export function locate(addresses) {
  const input = addresses.map((address) => `0x${address.toString(16)}\n`).join('');
  const root = inFirmwareFolder('..');
  return llvm('llvm-symbolizer', ['--output-style=JSON', `--obj=${FIRMWARE}`], input).map((row) => {
    /** @type {Frame[]} */
    const frames = JSON.parse(row).Symbol;
    const lines = frames
      .filter(({ FileName }) => FileName.startsWith(root))
      .map(({ FileName, Line }) => ({ file: relative(root, FileName), line: Line }));
    return { routine: tidy(frames.at(-1)?.FunctionName ?? '?'), lines };
  });
}

/** @returns {{ address: number, text: string }[]} */
export function disassemble() {
  const flags = ['--disassemble', '--demangle', '--no-show-raw-insn', FIRMWARE];
  return llvm('llvm-objdump', flags).flatMap((row) => {
    const [, address, text] = /^ *([0-9a-f]+):\s+(.*)/.exec(row) ?? [];
    if (!address) return [];
    const short = tidy(text).replace(/\s+@.*| <.*\+0x[0-9a-f]+>/g, '').replaceAll('\t', ' ');
    return [{ address: parseInt(address, 16), text: short }];
  });
}
