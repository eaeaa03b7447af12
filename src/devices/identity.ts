// A serial port does not say which board is behind it, so a Python board is known by its unique id.
import type { Device } from '../bridges/device.js';
import { OledError } from '../errors.js';

/** What each port has said. Asking again would stop the program on somebody else's board. */
const uniqueIds = new WeakMap<Device, string>();

/** As tools print it: in either case, and with or without separators. */
const plain = (id: string): string => id.toLowerCase().replace(/^0x|[\s:-]/g, '');

/** The ids stay out of the text, which goes into reports. */
export class WrongBoard extends OledError {
  constructor(named: boolean) {
    super(
      'wrong-device',
      `The board on this port is not the one that ${named ? 'serialNumber names' : 'had this panel'}.`,
      {
        remedy: `Plug that board in, or ${named ? 'correct serialNumber' : 'click Connect and choose another'}.`,
      },
    );
  }
}

/** Which board a display wants. */
export class Identity {
  readonly #named: string | undefined;
  #last: string | undefined;
  /** Another board of the kind has been seen, so a stranger is no replacement for ours. */
  crowded = false;

  constructor(serialNumber: string | undefined) {
    this.#named = serialNumber && plain(serialNumber);
  }

  get known(): boolean {
    return (this.#named ?? this.#last) !== undefined;
  }

  /** False only for a port that has named another board. */
  mayBe(device: Device): boolean {
    const wanted = this.#named ?? (this.crowded ? this.#last : undefined);
    return wanted === undefined || (uniqueIds.get(device) ?? wanted) === wanted;
  }

  /** Throws unless the board will do. */
  vet(device: Device, uniqueId: string): void {
    uniqueIds.set(device, plain(uniqueId));
    if (!this.mayBe(device)) throw this.mismatch();
    this.#last = plain(uniqueId);
  }

  mismatch(): WrongBoard {
    return new WrongBoard(this.#named !== undefined);
  }
}
