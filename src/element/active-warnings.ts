import { warningText, type OledWarning } from '../warnings.js';

export type WarningSource = 'options' | 'driver' | 'content';

/** So that a thousand broken images neither flood the page nor crowd out another kind of warning. */
const MOST_OF_A_CODE = 10;
/** The console gets a warning once, as long as it is among this many of the latest. */
const MOST_REMEMBERED = 200;

/** The warnings that hold for an element now. Each source states all of its own, so one that it leaves out has ended. */
export class ActiveWarnings {
  /** A new array after each change. */
  all: readonly OledWarning[] = [];
  readonly #bySource = new Map<WarningSource, readonly OledWarning[]>();
  readonly #logged = new Set<string>();

  /** Returns the warnings that have just begun, and logs those that the console has not had. */
  set(source: WarningSource, warnings: readonly OledWarning[]): OledWarning[] {
    this.#bySource.set(source, warnings);
    const before = new Map(this.all.map((one) => [warningText(one), one]));
    const now = new Map<string, OledWarning>();
    const counts = new Map<string, number>();
    for (const one of [...this.#bySource.values()].flat()) {
      const text = warningText(one);
      const count = counts.get(one.code) ?? 0;
      if (now.has(text) || count === MOST_OF_A_CODE) continue;
      counts.set(one.code, count + 1);
      now.set(text, before.get(text) ?? one);
    }
    const begun = [...now.values()].filter((one) => !this.all.includes(one));
    if (begun.length > 0 || now.size !== before.size) this.all = [...now.values()];
    for (const one of begun) this.#log(warningText(one));
    return begun;
  }

  #log(text: string): void {
    if (!this.#logged.delete(text)) console.warn(`<oled-panel>: ${text}`);
    this.#logged.add(text);
    if (this.#logged.size > MOST_REMEMBERED) this.#logged.delete(this.#logged.values().next().value!);
  }
}
