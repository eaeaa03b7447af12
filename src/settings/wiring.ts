// Which board a bridge is, and so which pins carry the signals.
import type { About, AnyBridge, Layout, Pin, Pins } from '../bridges/bridge.js';
import type { UsbId } from '../bridges/device.js';
import type { Bus } from '../buses/bus.js';
import { isRecord, keys, matchId } from '../text.js';
import { warning, type OledWarning } from '../warnings.js';
import type { DisplayOptions } from './options.js';
import { pinName, resolvePins } from './pins.js';
import { choice, isBlank } from './values.js';

export interface Wiring {
  board: string;
  pins: Pins<Pin>;
  /** Each signal's pin by name, with those that cannot move. */
  names: Record<string, string>;
  /** Set if some of the default pins are those of another chip. */
  warning?: OledWarning;
}

const listPins = ({ names }: Wiring): string =>
  Object.entries(names)
    .map(([signal, pin]) => `${signal} ${pin}`)
    .join(', ');

/** A bridge's wiring by the user's options, and by what is known of the device so far. */
export class Wirer {
  readonly #bridge: AnyBridge;
  readonly #bus: Bus;
  readonly #given: unknown;
  readonly #chosen: string | undefined;
  /** The board that the bridge option names, as `ch347f` does. */
  readonly #named: string | undefined;

  constructor(bridge: AnyBridge, bus: Bus, options: DisplayOptions) {
    const boards = keys(bridge.boards);
    this.#bridge = bridge;
    this.#bus = bus;
    this.#given = isRecord(options.pins) ? { ...options.pins } : options.pins;
    this.#chosen = matchId(options.board, ['default']) ? undefined : choice('board', options.board, boards);
    this.#named = matchId(options.bridge, boards);
  }

  /** Throws if the user's pins do not suit the board. */
  wiringFor(id?: UsbId, about?: About): Wiring {
    const bridge = this.#bridge;
    const byId = id && bridge.boardFor?.(id);
    const asked = bridge.asks?.includes('board');
    const known = asked ? (this.#chosen ?? about?.board) : (byId ?? this.#chosen);
    const board = known ?? byId ?? this.#named ?? keys(bridge.boards)[0];
    const layout = this.#layoutOf(board);
    if (board !== about?.board) return this.#wire(board, layout);
    // Pages rely on the pins that the USB id alone gives, so those stay wherever the chip has them.
    if (byId && !this.#chosen && layout.taken.length > 0) {
      const usual = { ...this.#layoutOf(byId), taken: layout.taken };
      if (this.#suits(usual)) return this.#warnIfNotOwn(this.#wire(board, usual), byId);
    }
    const wiring = this.#wire(board, { ...layout, pins: about.pins ?? layout.pins });
    if (!about.needsPins || !isBlank(this.#given)) return wiring;
    const message = `This chip has no default pins of its own, so it has an ${board}'s: ${listPins(wiring)}.`;
    return { ...wiring, warning: warning('unsuitable-pins', message, 'Name every pin in pins.') };
  }

  /** Throws if the user's pins suit no board that the device could turn out to be. */
  check(id?: UsbId): void {
    const bridge = this.#bridge;
    const open = bridge.asks?.includes('board') ? !this.#chosen : bridge.boardFor && !id;
    if (!open || !keys(bridge.boards).some((board) => this.#suits(this.#layoutOf(board)))) this.wiringFor(id);
  }

  /** `lender` is the board whose default pins the wiring has. */
  #warnIfNotOwn(wiring: Wiring, lender: string): Wiring {
    const { board } = wiring;
    const own = this.#layoutOf(board);
    if (this.#suits(own) && listPins(this.#wire(board, own)) === listPins(wiring)) return wiring;
    const message = `The pins that are not named in pins are an ${lender}'s defaults, and not this ${board}'s. In use: ${listPins(wiring)}.`;
    const remedy = `If the wires are there, name them all in pins. For this board's own defaults, set board to ${board}.`;
    return { ...wiring, warning: warning('unsuitable-pins', message, remedy) };
  }

  #layoutOf(board: string): Layout<Pin> {
    return this.#bridge.boards[board][this.#bus]!;
  }

  #suits(layout: Layout<Pin>): boolean {
    try {
      return Boolean(this.#wire('', layout));
    } catch {
      return false;
    }
  }

  #wire(board: string, layout: Layout<Pin>): Wiring {
    const pins = resolvePins(this.#bridge, layout, this.#bus !== 'i2c', this.#given);
    const names = Object.entries(pins).map(([signal, pin]) => [signal, pinName(this.#bridge, layout, pin)]);
    return { board, pins, names: { ...layout.fixed, ...Object.fromEntries(names) } };
  }
}
