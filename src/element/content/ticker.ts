const FALLBACK_MS = 100;

/** Calls back on every animation frame, and by timer where those stop: the panel is visible when the tab is not. */
export class Ticker {
  readonly #tick: () => void;
  #channel: MessageChannel | undefined;
  #frame = 0;
  #timer = 0;

  constructor(tick: () => void) {
    this.#tick = tick;
  }

  start(): void {
    if (this.#channel) return;
    this.#channel = new MessageChannel();
    this.#channel.port1.onmessage = this.#run;
    this.#schedule();
  }

  stop(): void {
    this.#cancel();
    this.#channel?.port1.close();
    this.#channel = undefined;
  }

  readonly #run = (): void => {
    if (!this.#channel) return;
    this.#schedule();
    this.#tick();
  };

  #schedule(): void {
    this.#cancel();
    this.#frame = requestAnimationFrame(this.#run);
    // Chromium slows a chain of timers in a hidden tab to one a minute. The message breaks the chain.
    this.#timer = setTimeout(() => this.#channel?.port2.postMessage(0), FALLBACK_MS);
  }

  #cancel(): void {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#timer);
  }
}
