// After a short power cut, a panel acknowledges everything and stays dark. Only its status byte shows that.
import { unlessNoAnswer } from '../buses/i2c.js';
import { warning, type OledWarning } from '../warnings.js';

/** Set while the display is off, as it is after a reset (SSD1306 and SH1106 datasheets). The other bits vary by module. */
const DISPLAY_OFF = 0x40;

/** One panel on an open link. */
export interface StatusPort {
  /** Writes a control byte for commands, and nothing more. */
  probe(): Promise<unknown>;
  /** Undefined on a link that cannot read. */
  read(): Promise<number> | undefined;
}

/** Undefined if the status cannot be read. */
async function readLit(panel: StatusPort): Promise<boolean | undefined> {
  // After pixels, an SH1106 would return a byte of RAM.
  await panel.probe();
  const reading = panel.read();
  const status = reading && (await unlessNoAnswer(reading));
  return status === undefined ? undefined : !(status & DISPLAY_OFF);
}

/**
 * Asks one panel whether it is lit. No report shows the bit changing over I2C, and clones differ, so it is believed only
 * once it has been seen to follow this panel's display.
 */
export class PowerCheck {
  #seenOff = false;
  #seenOn = false;
  #lastOnFailed = false;

  /** Whether a short cut would be noticed. */
  get works(): boolean {
    return this.#seenOff && this.#seenOn;
  }

  get warning(): OledWarning | undefined {
    // A panel that has started asleep has yet to show whether the bit clears.
    if (this.works || (this.#seenOff && !this.#lastOnFailed)) return undefined;
    return warning(
      'no-power-check',
      'This module does not report whether it is lit, so checkMs cannot notice a short power cut.',
      'Lower refreshMs to recover sooner from one.',
    );
  }

  /** The display has just been told to turn off. */
  async calibrateOff(panel: StatusPort): Promise<void> {
    this.#seenOff = (await readLit(panel)) === false;
  }

  /** The display has just been told to turn on. */
  async calibrateOn(panel: StatusPort): Promise<void> {
    const lit = (await readLit(panel)) === true;
    // One failure may be another power cut. Two running mean that the module was replaced by one with no such bit.
    if (lit || this.#lastOnFailed) this.#seenOn = lit;
    this.#lastOnFailed = !lit;
  }

  /** Says whether a display that should be lit has gone off. Rejects with `no-answer` if the panel is absent. */
  async wentDark(panel: StatusPort, on: boolean): Promise<boolean> {
    if (!on || !this.works) {
      await panel.probe();
      return false;
    }
    // Single reads are known to be wrong at times, so two must agree.
    return (await readLit(panel)) === false && (await readLit(panel)) === false;
  }
}
