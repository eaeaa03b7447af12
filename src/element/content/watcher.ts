const EVERYTHING = { childList: true, subtree: true, characterData: true, attributes: true };
/** Changes that leave the markup as it is. Several do not bubble, so all are heard on their way down. */
const EVENTS = ['animationstart', 'transitionrun', 'scroll', 'input', 'load', 'error', 'slotchange', 'loadedmetadata'];

/** Hears of every change that the browser announces, under some nodes. */
export class Watcher {
  readonly #onChange: () => void;
  readonly #observer: MutationObserver;
  readonly #listeners = new AbortController();
  readonly #roots = new Set<Node>();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#observer = new MutationObserver(onChange);
    document.fonts.addEventListener('loadingdone', onChange, { signal: this.#listeners.signal });
  }

  watch(root: Node): void {
    if (this.#roots.has(root)) return;
    this.#roots.add(root);
    this.#observer.observe(root, EVERYTHING);
    const options = { capture: true, passive: true, signal: this.#listeners.signal };
    for (const type of EVENTS) root.addEventListener(type, this.#onChange, options);
  }

  /** Whether a CSS animation or a transition is running. */
  get animating(): boolean {
    let animating = false;
    for (const root of this.#roots) {
      if (!root.isConnected) this.#roots.delete(root);
      else if (root instanceof Element || root instanceof ShadowRoot)
        animating ||= root.getAnimations({ subtree: true }).some(({ playState }) => playState === 'running');
    }
    return animating;
  }

  stop(): void {
    this.#observer.disconnect();
    this.#listeners.abort();
  }
}
