// What the command-line tools share.

import { fileURLToPath } from 'node:url';

/** @param {string} path Relative to the firmware's folder. */
export const inFirmwareFolder = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const FIRMWARE = inFirmwareFolder('target/picoplan.elf');

/**
 * Handles --help, and turns an exception into one line and exit status 1.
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
