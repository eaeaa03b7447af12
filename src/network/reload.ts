// The browser never tries an `<img>`, a `<link>` or an `<iframe>` again by itself.
import { checkNotPlaceholder, readFileOrStream, STALL_MS } from './read-file.js';
import { Download } from './retry.js';

type Loader = HTMLImageElement | HTMLLinkElement | HTMLIFrameElement;

/** The browser reports a violation of its Content-Security-Policy just after the request has failed. */
const VIOLATION_MS = 20;

/** Puts the file in the browser's cache, in place of any failure that is stored there. */
async function refreshCache(url: string, credentials: RequestCredentials): Promise<void> {
  let forbidden = false;
  const listener = new AbortController();
  const note = ({ effectiveDirective }: SecurityPolicyViolationEvent): void => {
    forbidden ||= effectiveDirective === 'connect-src';
  };
  document.addEventListener('securitypolicyviolation', note, listener);
  try {
    const file = await readFileOrStream(url, { cache: 'reload', credentials });
    if (file !== 'stream') checkNotPlaceholder(file);
  } catch (cause) {
    await new Promise((resolve) => setTimeout(resolve, VIOLATION_MS));
    // A policy may allow the element to load what a script may not fetch.
    if (!forbidden) throw cause;
  } finally {
    listener.abort();
  }
}

/** Only `reload` bypasses a cached error. The browser's own error page is cross-origin, and so can only be replaced. */
function reloadIframe(iframe: HTMLIFrameElement): void {
  if (iframe.contentDocument) iframe.contentDocument.location.reload();
  else iframe.contentWindow?.location.replace(iframe.src);
}

/** Has an element load its address again. Resolves once that has ended either way. */
export function loadAgain(element: Loader): Promise<void> {
  const listeners = new AbortController();
  return new Promise((resolve) => {
    const timer = setTimeout(done, STALL_MS);
    function done(): void {
      clearTimeout(timer);
      listeners.abort();
      resolve();
    }
    for (const type of ['load', 'error']) element.addEventListener(type, done, listeners);
    if ('contentWindow' in element) return reloadIframe(element);
    const name = ['srcset', 'href'].find((name) => element.hasAttribute(name)) ?? 'src';
    const address = element.getAttribute(name) ?? '';
    // A link does nothing if its address stays the same.
    if (name === 'href') element.removeAttribute(name);
    element.setAttribute(name, address);
  });
}

/** Whether a script may read the file that an element loads. */
export function isReadable(element: HTMLImageElement | HTMLLinkElement, url: string): boolean {
  return element.crossOrigin !== null || !/^http/.test(url) || new URL(url).origin === window.origin;
}

export const credentialsOf = ({ crossOrigin }: HTMLImageElement | HTMLLinkElement): RequestCredentials =>
  crossOrigin === 'use-credentials' ? 'include' : 'same-origin';

/** Makes an element that has failed load `url` again, until `hasLoaded` says that it has. */
export function keepReloading(
  element: Loader,
  url: string,
  hasLoaded: () => boolean,
  onChange: () => void,
): Download<true> {
  return new Download<true>({
    key: `reload ${url}`,
    async fetcher() {
      if ('crossOrigin' in element && isReadable(element, url)) await refreshCache(url, credentialsOf(element));
      return true;
    },
    async finish() {
      if (!hasLoaded()) await loadAgain(element);
      if (!hasLoaded()) throw new Error('it did not load');
    },
    onChange,
  });
}
