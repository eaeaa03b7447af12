// An image may load nothing, so every file that the markup uses is embedded in it.
import { messageOf } from '../../errors.js';
import { quote } from '../../text.js';
import { readFile } from '../../network/read-file.js';
import type { PainterHost } from '../painter.js';
import { readSheets, type Findings } from './sheets.js';

/** A kiosk may start before its network, so a file that failed is tried again. */
const RETRY_MS = 15_000;
const GIVE_UP_MS = 30_000;

export interface Loaded<T> {
  value: T;
  bytes: number;
}

interface Entry {
  loaded?: Loaded<unknown>;
  failedAt?: number;
}

const blobAt = readFile;

function dataUrlOf(file: Blob): Promise<Loaded<string>> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ value: reader.result as string, bytes: file.size });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** Resolves on `load`, because `decode()` waits for an animation frame, which a hidden tab never has. */
export function loadImage(url: string, crossOrigin: string | null = null): Promise<HTMLImageElement> {
  return new Promise((resolve, reject) => {
    const image = Object.assign(new Image(), { crossOrigin });
    image.onload = () => resolve(image);
    image.onerror = () => reject(new Error('it is missing, damaged, or on another origin with no CORS headers'));
    image.src = url;
  });
}

async function embedImage(url: string): Promise<Loaded<string>> {
  const file = await blobAt(url).catch(() => undefined);
  if (file?.type.startsWith('image/')) return dataUrlOf(file);
  // A Content-Security-Policy may allow the image, and not a fetch of it.
  const image = await loadImage(url, 'anonymous');
  const canvas = Object.assign(document.createElement('canvas'), { width: image.width, height: image.height });
  canvas.getContext('2d')!.drawImage(image, 0, 0, image.width, image.height);
  const value = canvas.toDataURL();
  return { value, bytes: (3 * value.length) / 4 };
}

async function embedFont(url: string): Promise<Loaded<string>> {
  const file = await blobAt(url);
  await new FontFace('trial', await file.arrayBuffer()).load();
  return dataUrlOf(file);
}

/** `DOMParser` is a Trusted Types sink, and this is not. */
function loadSprites(url: string): Promise<Loaded<Document>> {
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { timeout: GIVE_UP_MS });
    request.open('GET', url);
    request.overrideMimeType('image/svg+xml');
    request.onloadend = () =>
      request.status === 200 && request.responseXML
        ? resolve({ value: request.responseXML, bytes: 0 })
        : reject(new Error(request.status === 200 ? 'it is not SVG' : `HTTP ${request.status}`));
    request.send();
  });
}

/** A font service's sheet cannot be read in place, but can be fetched. */
async function loadSheet(url: string): Promise<Loaded<Findings>> {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(await (await blobAt(url)).text());
  return { value: readSheets([sheet], url), bytes: 0 };
}

const LOADERS = { image: embedImage, font: embedFont, 'SVG file': loadSprites, 'style sheet': loadSheet };
type Kind = keyof typeof LOADERS;

/** Keeps the files that the last drawing used. */
export class Files {
  /** This drawing has asked for a file that is still on its way. */
  pending = false;
  readonly #host: PainterHost;
  #before = new Map<string, Entry>();
  #now = new Map<string, Entry>();

  constructor(host: PainterHost) {
    this.#host = host;
  }

  /** Starts a drawing. */
  begin(): void {
    [this.#before, this.#now] = [this.#now, new Map()];
    this.pending = false;
  }

  /** Undefined until it has arrived. A failure is a warning. */
  get<K extends Kind>(kind: K, url: string): Awaited<ReturnType<(typeof LOADERS)[K]>> | undefined {
    const key = `${kind} ${url}`;
    let entry = this.#now.get(key) ?? this.#before.get(key);
    if (!entry || performance.now() - entry.failedAt! > RETRY_MS) entry = this.#load(kind, url);
    this.#now.set(key, entry);
    this.pending ||= !entry.loaded && entry.failedAt === undefined;
    return entry.loaded as never;
  }

  #load(kind: Kind, url: string): Entry {
    const entry: Entry = {};
    const fail = (cause: unknown): void => {
      entry.failedAt = performance.now();
      const name = quote(url.startsWith('data:') ? url : url.replace(/^.*\/(?=[^/]+$)|\?.*/g, ''));
      this.#host.warn(
        `The ${kind} ${name} is left out: ${messageOf(cause).replace(/\.$/, '')}. Check its address, and serve it from this origin or with CORS headers.`,
      );
    };
    void LOADERS[kind](url)
      .then((loaded) => (entry.loaded = loaded), fail)
      .then(this.#host.touch);
    return entry;
  }
}
