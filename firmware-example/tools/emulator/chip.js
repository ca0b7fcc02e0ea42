// One life of an emulated RP2040, from reset to reset.

import { Simulator } from 'rp2040js';

import { FLASH_START } from '../image/elf.js';

/** rp2040js has no boot ROM, so the start skips the second-stage boot loader. */
const VECTOR_TABLE = FLASH_START + 0x100;
const WATCHDOG = 0x4005_8000;
const NANOS_PER_CYCLE = 8;
/** A sleep that is shorter than this passes in no real time. */
const SHORT_SLEEP_NANOS = 20e6;

/** @typedef {(address: number, cycles: number) => void} Observer */

export class Chip {
  wantsReset = false;

  /** @param {Uint8Array} flash */
  constructor(flash) {
    const { clock, rp2040 } = new Simulator();
    this.clock = clock;
    this.mcu = rp2040;
    this.mcu.flash.set(flash);
    this.mcu.core.VTOR = VECTOR_TABLE;
    this.mcu.core.reset();

    const ignore = () => {};
    /** @type {(component: string, message: string) => void} */
    const fault = (component, message) => {
      // The peripherals also warn of each register that they do not model, which does no harm.
      if (component === 'RP2040' || component === 'CortexM0Core') this.#fail(message);
    };
    this.mcu.logger = { debug: ignore, info: ignore, warn: fault, error: fault };
    this.mcu.onBreak = () => this.#fail('breakpoint or undefined instruction');
    const onWatchdogTrigger = () => {
      this.wantsReset = true;
      // Left on, the expired watchdog would fire again and again within one tick of the clock.
      this.mcu.writeUint32(WATCHDOG, 0);
    };
    Object.assign(this.mcu.findPeripheral(WATCHDOG), { onWatchdogTrigger });
  }

  /**
   * Runs up to so many instructions.
   * @param {number} instructions
   * @param {Observer} [observe]
   * @returns {number} The nanoseconds of the long sleep that the chip is in, or 0 if it is busy.
   */
  run(instructions, observe) {
    const { clock } = this;
    const { core } = this.mcu;
    for (let done = 0; done < instructions && !this.wantsReset; done++) {
      if (core.interruptsUpdated && core.checkForInterrupts()) core.waiting = false;
      if (core.waiting) {
        const nanos = clock.nanosToNextAlarm || Infinity;
        if (nanos >= SHORT_SLEEP_NANOS) return nanos;
        clock.tick(nanos);
        continue;
      }
      const address = core.PC;
      const cycles = core.executeInstruction();
      clock.tick(cycles * NANOS_PER_CYCLE);
      observe?.(address, cycles);
    }
    return 0;
  }

  /** @param {string} message */
  #fail(message) {
    const { PC, SP } = this.mcu.core;
    throw new Error(`${message} (PC 0x${PC.toString(16)}, SP 0x${SP.toString(16)})`);
  }
}
