import type { Change } from './painter.js';

const EVERYTHING = { childList: true, subtree: true, characterDataOldValue: true, attributes: true };
/** Changes that leave the markup as it is. Several do not bubble, so all are heard on their way down. */
const EVENTS = ['animationstart', 'transitionrun', 'scroll', 'input', 'load', 'error', 'slotchange', 'loadedmetadata'];

const hasText = (nodes: NodeList): boolean =>
  nodes.length > 0 && [...nodes].every((node) => node instanceof Text && node.data !== '');

/** Words that take the place of other words match the same selectors. Those in a `<style>` are rules. */
function isRewording({ type, target, oldValue, addedNodes, removedNodes }: MutationRecord): boolean {
  if ([target, target.parentNode].some((node) => node?.nodeName.toLowerCase() === 'style')) return false;
  return type === 'characterData'
    ? Boolean(oldValue && target.nodeValue)
    : hasText(addedNodes) && hasText(removedNodes);
}

/** Hears of every change that the browser announces, under some nodes. */
export class ChangeObserver {
  readonly #onChange: () => void;
  readonly #observer: MutationObserver;
  readonly #above = new MutationObserver(() => (this.#changedAbove = true));
  readonly #listeners = new AbortController();
  readonly #roots = new Set<Node>();
  #changedAbove = false;

  constructor(onChange: (change: Change) => void) {
    this.#onChange = () => onChange('anything');
    this.#observer = new MutationObserver((records) => {
      // A page often sets a class above the content along with its text, and the two should show together.
      const above = this.#changedAbove || this.#above.takeRecords().length > 0;
      this.#changedAbove = false;
      onChange(!above && records.every(isRewording) ? 'words' : 'anything');
    });
    document.fonts.addEventListener('loadingdone', this.#onChange, { signal: this.#listeners.signal });
  }

  watch(root: Node): void {
    if (this.#roots.has(root)) return;
    this.#roots.add(root);
    this.#observer.observe(root, EVERYTHING);
    for (let outer = root.parentElement; outer; outer = outer.parentElement)
      this.#above.observe(outer, { attributes: true });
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
    this.#above.disconnect();
    this.#listeners.abort();
  }
}
