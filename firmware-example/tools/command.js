// Paths and error handling that the command-line tools share.

import { fileURLToPath } from 'node:url';

/**
 * Returns the absolute form of a path that is given from firmware-example/.
 * @param {string} path
 */
export const inFirmwareFolder = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const FIRMWARE = inFirmwareFolder('target/picoplan.elf');

/**
 * Prints the usage if --help is given, and otherwise runs `main`. An exception becomes one line on
 * standard error and the exit status 1.
 * @param {string} name
 * @param {string} usage
 * @param {() => unknown} main
 */
export async function runCommand(name, usage, main) {
  try {
    if (process.argv.includes('--help')) console.log(usage);
    else await main();
  } catch (error) {
    console.error(`${name}: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}
