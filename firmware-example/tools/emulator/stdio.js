// Buffers standard input and output, which are the host's end of the chip's serial link.

import { setImmediate } from 'node:timers/promises';

export class Stdio {
  closed = false;
  /** How many bytes the chip has been given. */
  delivered = 0;
  /** @type {Buffer[]} */
  #input = [];
  #position = 0;
  /** @type {number[]} */
  #output = [];
  #wake = () => {};

  constructor() {
    const close = () => {
      this.closed = true;
      this.#wake();
    };
    process.stdin.on('end', close).on('error', close);
    process.stdout.on('error', close);
    process.stdin.on('data', (chunk) => {
      this.#input.push(chunk);
      this.#wake();
    });
  }

  /** Takes the next byte of input, or returns `undefined` if none is waiting. */
  read = () => {
    const [chunk] = this.#input;
    if (!chunk) return undefined;
    const byte = chunk[this.#position++];
    if (this.#position === chunk.length) {
      this.#input.shift();
      this.#position = 0;
    }
    this.delivered++;
    return byte;
  };

  /**
   * Keeps bytes from the chip until the next `exchange`.
   * @param {Iterable<number>} bytes
   */
  write = (bytes) => {
    this.#output.push(...bytes);
  };

  /**
   * Sends the output, and then waits until input arrives or the given time has passed.
   * @param {number} millis
   * @returns {Promise<boolean>} Whether the whole time passed with no input.
   */
  async exchange(millis) {
    if (this.#output.length > 0) process.stdout.write(Buffer.from(this.#output.splice(0)));
    if (millis === 0) return setImmediate(true);
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, millis, true);
      this.#wake = () => {
        clearTimeout(timer);
        resolve(false);
      };
    });
  }
}
