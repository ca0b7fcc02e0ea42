// Runs LLVM's command-line tools, which do all the reading of ELF files.

import { spawnSync } from 'node:child_process';

/**
 * Returns what the tool prints, and throws if it is missing or fails.
 * @param {string} tool
 * @param {string[]} flags
 * @param {string | Buffer} [input] What the tool gets on its standard input.
 */
export function llvm(tool, flags, input) {
  const run = spawnSync(tool, flags, { input, maxBuffer: 1 << 30 });
  if (run.status === 0) return run.stdout;
  if (run.pid === 0) throw new Error(`cannot run ${tool}, which is in Debian's package llvm`);
  throw new Error(`${tool} failed: ${run.stderr.toString().trim()}`);
}

/**
 * Does the same for a tool that prints text, and returns the lines.
 * @param {string} tool
 * @param {string[]} flags
 * @param {string | Buffer} [input]
 */
export const llvmLines = (tool, flags, input) =>
  llvm(tool, flags, input).toString().trimEnd().split('\n');
