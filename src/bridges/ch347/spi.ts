import { costByRun, type Cost } from '../../buses/bus.js';
import { Bytes } from '../../buses/bytes.js';
import type { Runs } from '../../buses/runs.js';
import { costOnSpi3, packSpi3 } from '../../buses/spi3.js';
import type { WriteTarget } from '../bridge.js';
import { Command, Info, outOfStep, ROUND_TRIP_US, type Ch347 } from './chip.js';

/** Each base clock, with the argument that selects it. Early firmware has only the first. */
const BASES = [
  [60_000_000, 4],
  [72_000_000, 5],
  [48_000_000, 3],
  [28_000_000, 1],
];
const SLOWEST_EARLY_HZ = 468_750;

/** Fastest first. */
const CLOCKS = BASES.flatMap(([base, code]) =>
  Array.from({ length: 8 }, (_, halvings) => ({ hz: base / 2 ** halvings, code, halvings })),
)
  .filter(({ hz }) => hz >= SLOWEST_EARLY_HZ && hz <= 60_000_000)
  .sort((a, b) => b.hz - a.hz);

export const SPI_RATES = CLOCKS.map(({ hz }) => hz);

const LONGEST_WRITE = 507;
/** The plain write fails at this size (the atiic driver), so a long one is an exchange, as in WCH's driver. */
const LONGEST_EXCHANGE = 4093;

export class Ch347Spi {
  readonly #chip: Ch347;
  readonly #threeWire: boolean;
  readonly #longest: number;
  readonly #words = new Bytes();
  #hz = 0;

  constructor(chip: Ch347, threeWire: boolean) {
    this.#chip = chip;
    this.#threeWire = threeWire;
    this.#longest = chip.hasBaseClocks ? LONGEST_EXCHANGE : LONGEST_WRITE;
  }

  get cost(): Cost {
    const byte = 8e6 / this.#hz;
    return this.#threeWire
      ? costOnSpi3(byte + ROUND_TRIP_US / this.#longest)
      : costByRun((length) => (1 + Math.ceil(length / this.#longest)) * ROUND_TRIP_US + length * byte);
  }

  async begin(wanted: number): Promise<void> {
    const chip = this.#chip;
    const { hz, code, halvings } = CLOCKS.find(
      ({ hz, code }) => hz <= wanted && (chip.hasBaseClocks || code === BASES[0][1]),
    )!;
    this.#hz = hz;
    // Another program may have left any base clock. WCH's driver reads no status from this reply.
    if (chip.hasBaseClocks) await chip.ask(Command.baseClock, Uint8Array.of(code));
    // Master, mode 0, high bit first, chip select by command.
    const settings = new Uint8Array(26);
    settings.set([0x04, 0x01], 2);
    settings.set([0x00, 0x02, halvings << 3], 10);
    settings[16] = 0x07;
    await chip.ask(Command.info, Uint8Array.of(Info.spiSettings));
    await chip.tell(Command.setSpi, settings);
  }

  async write(runs: Runs, { pins: { cs, dc }, nop }: WriteTarget): Promise<number> {
    let count = runs.length;
    await this.#chip.set(cs, false, true);
    if (this.#threeWire) {
      count = packSpi3(runs, nop, this.#words);
      await this.#shift(this.#words.view());
    } else {
      for (let run = 0; run < runs.count; run++) {
        await this.#chip.set(dc, runs.isData(run));
        await this.#shift(runs.buffer.subarray(runs.start(run), runs.end(run)));
      }
    }
    await this.#chip.set(cs, true, true);
    return count;
  }

  async #shift(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length; at += this.#longest) {
      const piece = bytes.subarray(at, at + this.#longest);
      if (piece.length <= LONGEST_WRITE) await this.#chip.tell(Command.spiWrite, piece);
      else await this.#exchange(piece);
    }
  }

  async #exchange(piece: Uint8Array): Promise<void> {
    const reply = await this.#chip.ask(Command.spiExchange, piece, (piece.length * 8e6) / this.#hz);
    if (reply.length !== piece.length) throw outOfStep();
  }
}
