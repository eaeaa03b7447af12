import { wordsOf, type Box } from './painter.js';

/** A picture that fades in is dark at first, so only one that has stayed for this long is judged. */
const SETTLE_MS = 300;

/** Whether a part of a frame is more than one flat colour. */
function hasInk(frame: ImageData, [left, top, across, down]: Box): boolean {
  const pixels = wordsOf(frame);
  const { width } = frame;
  const first = pixels[top * width + left];
  for (let y = top; y < top + down; y++)
    for (let x = left; x < left + across; x++) if (pixels[y * width + x] !== first) return true;
  return false;
}

/** Warns of content that has ink and yet lights nothing. */
export class DarkContentCheck {
  readonly #isDark: () => boolean;
  readonly #warn: (text: string) => void;
  #timer = 0;

  constructor(isDark: () => boolean, warn: (text: string) => void) {
    this.#isDark = isDark;
    this.#warn = warn;
  }

  /** `to` is the part that the content covers. */
  see(frame: ImageData, to: Box): void {
    this.stop();
    this.#timer = setTimeout(() => {
      if (hasInk(frame, to) && this.#isDark())
        this.#warn(
          'The content is black or too dark, so nothing is lit. Draw it in white, or give it "filter: invert(1)" or "background: white".',
        );
    }, SETTLE_MS);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}
