import type { Settings } from '../settings/settings.js';
import { background, type Timer } from '../time.js';

/** The picture circles its place, a pixel at a time. */
// prettier-ignore
const ORBIT = [[0, 0], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]] as const;

export type Rest = 'awake' | 'dim' | 'asleep';

export interface CareListener {
  rest(): void;
  shift(by: readonly [number, number]): void;
  refresh(): void;
}

/** The timers that look after the glass: refresh, pixel shift, and dimming and sleep under a still picture. */
export class Care {
  rest: Rest = 'awake';
  readonly #settings: Settings;
  readonly #listener: CareListener;
  readonly #timers = new Map<string, Timer>();
  #changedAt = performance.now();
  #step = 0;
  #stopped = false;

  constructor(settings: Settings, listener: CareListener) {
    this.#settings = settings;
    this.#listener = listener;
    this.#watchStillness();
    this.#orbit();
  }

  /** The picture changed. This runs for every frame, so it only notes the time. */
  touch(): void {
    this.#changedAt = performance.now();
    if (this.rest === 'awake') return;
    this.rest = 'awake';
    this.#watchStillness();
  }

  /** Everything has just been restated. */
  refreshed(): void {
    const { refreshMs } = this.#settings;
    // It starts early, so that it has finished when the interval is up.
    if (refreshMs) this.#after('refresh', refreshMs - Math.min(refreshMs / 10, 5000), this.#listener.refresh);
  }

  stop(): void {
    this.#stopped = true;
    for (const timer of this.#timers.values()) clearTimeout(timer);
  }

  #after(name: string, ms: number, action: () => void): void {
    clearTimeout(this.#timers.get(name));
    if (!this.#stopped) this.#timers.set(name, background(action, ms));
  }

  #watchStillness(): void {
    const { dimAfterMs, sleepAfterMs } = this.#settings;
    const still = performance.now() - this.#changedAt;
    const rest = sleepAfterMs && still >= sleepAfterMs ? 'asleep' : dimAfterMs && still >= dimAfterMs ? 'dim' : 'awake';
    const next = Math.min(...[dimAfterMs, sleepAfterMs].filter((ms) => ms > still));
    if (next < Infinity) this.#after('stillness', Math.ceil(next - still), () => this.#watchStillness());
    if (rest === this.rest) return;
    this.rest = rest;
    this.#listener.rest();
  }

  #orbit(): void {
    if (!this.#settings.shiftMs) return;
    this.#after('shift', this.#settings.shiftMs, () => {
      this.#orbit();
      if (this.rest !== 'asleep') this.#listener.shift(ORBIT[++this.#step % ORBIT.length]);
    });
  }
}
