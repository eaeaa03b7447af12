interface PageListener {
  /** The page is being left, or put in the back/forward cache. */
  hide: () => void;
  show: () => void;
  /** The page may have been frozen, or the system asleep. */
  resume: () => void;
}

/** Does nothing outside a page. */
export function followPage(signal: AbortSignal, listener: PageListener): void {
  if (!globalThis.document) return;
  addEventListener('pagehide', listener.hide, { signal });
  addEventListener('pageshow', listener.show, { signal });
  document.addEventListener('resume', listener.resume, { signal });
  document.addEventListener('visibilitychange', () => document.hidden || listener.resume(), { signal });
}
