import { problem } from '../../errors.js';

const MOST_ELEMENTS = 5000;
const MOST_BYTES = 4_000_000;

/** Counts what one drawing takes in, and throws as soon as it is too much. */
export class Budget {
  #elements = 0;
  #bytes = 0;

  addElements(count: number): void {
    if ((this.#elements += count) <= MOST_ELEMENTS) return;
    throw problem(
      'bad-source',
      'The content has more than 5,000 elements.',
      'Leave out what the panel has no room to show.',
    );
  }

  addBytes(count: number): void {
    if ((this.#bytes += count) <= MOST_BYTES) return;
    throw problem(
      'bad-source',
      'The content has more than 4 MB of images, fonts and text.',
      'Scale images down to about the size of the panel, and cut fonts down to the characters in use.',
    );
  }
}
