import { rewire, type Chip, type ComLayout } from './chip.js';
import type { ModuleSpec } from './modules.js';

/** Ways in which a module can differ from what its listing says. */
export interface Quirks {
  /** The glass starts this many RAM columns further right. */
  columnShift?: number;
  /** Left and right are swapped. */
  mirrored?: boolean;
  /** The glass is turned by 180 degrees. */
  upsideDown?: boolean;
  /** The rows are wired in this layout. */
  comLayout?: ComLayout;
  /** Red and blue are swapped. */
  bgr?: boolean;
  /** It ignores window addressing. */
  pageModeOnly?: boolean;
  /** It works, but never acknowledges on I2C. */
  neverAcks?: boolean;
  /** Its status byte always has this value, whether the display is on or off. */
  fixedStatus?: number;
}

/** A picture in RGBA. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8ClampedArray<ArrayBuffer>;
}

const meanGrey = (a: number, b: number): number => (((a & 0xff) + (b & 0xff)) >> 1) * 0x010101;

/** Pixels on the crossings of a chip's SEG and COM lines. */
export class Glass {
  readonly width: number;
  readonly height: number;
  readonly #chip: Chip;
  readonly #spec: ModuleSpec;
  readonly #quirks: Quirks;

  constructor(chip: Chip, spec: ModuleSpec, width: number, height: number, quirks: Quirks) {
    this.#chip = chip;
    this.#spec = spec;
    this.width = width;
    this.height = height;
    this.#quirks = quirks;
  }

  /** Whether any pixel shows RAM that was never written. */
  get showsNoise(): boolean {
    let found = false;
    this.#scan((_, cell, partner) => (found ||= !this.#chip.written[cell] || !this.#chip.written[partner]));
    return found;
  }

  render(lit: boolean): Picture {
    const { width, height } = this;
    const { ram, display, effect, internalReference } = this.#chip;
    const data = new Uint8ClampedArray(width * height * 4);
    for (let alpha = 3; alpha < data.length; alpha += 4) data[alpha] = 255;
    // Without a reference current a panel barely glows.
    const dim = this.#spec.needsReference && !internalReference ? 3 : 0;
    const [red, blue] = this.#quirks.bgr ? [2, 0] : [0, 2];
    if (!lit || display === 'all-off') return { width, height, data };
    // A running scroll or zoom is shown as a picture that is out of place.
    const read = (cell: number): number => ram[effect ? (cell + 7) % ram.length : cell];
    this.#scan((pixel, cell, partner) => {
      const stored = cell === partner ? read(cell) : meanGrey(read(cell), read(partner));
      const color = display === 'all-on' ? 0xffffff : display === 'inverse' ? ~stored : stored;
      data[4 * pixel + red] = ((color >> 16) & 0xff) >> dim;
      data[4 * pixel + 1] = ((color >> 8) & 0xff) >> dim;
      data[4 * pixel + blue] = (color & 0xff) >> dim;
    });
    return { width, height, data };
  }

  /** Visits each driven pixel with the RAM cell behind it. `partner` is its second cell, or else the same one. */
  #scan(visit: (pixel: number, cell: number, partner: number) => void): void {
    const { width, height } = this;
    const chip = this.#chip;
    const { segments, coms } = chip.spec;
    const { segment, com, turned, pairsSwapped = false, doubled } = this.#spec;
    const step = segment[1] * (doubled ? 2 : 1);
    const { columnShift = 0, mirrored = false, upsideDown = false } = this.#quirks;
    const wired = this.#quirks.comLayout ?? this.#spec.comLayout ?? 'alternating';
    const segmentOf = Array.from({ length: turned ? height : width }, (_, i) =>
      rewire(
        (segment[0] + step * ((i ^ Number(pairsSwapped)) + columnShift) + segments) % segments,
        segments,
        'alternating',
        chip.segmentLayout,
      ),
    );
    const rowOf = Array.from({ length: turned ? width : height }, (_, i) =>
      chip.rowOf(rewire((com[0] + com[1] * i + coms) % coms, coms, wired, chip.comLayout)),
    );
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const across = mirrored !== upsideDown ? width - 1 - x : x;
        const down = upsideDown ? height - 1 - y : y;
        const row = rowOf[turned ? across : down];
        const cell = row * segments + segmentOf[turned ? down : across];
        if (row >= 0) visit(y * width + x, cell, doubled ? cell + segment[1] : cell);
      }
    }
  }
}
