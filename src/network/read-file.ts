// Finds out what an image's file is from its bytes, since addresses and content types often lie.

/** A file this large is not read, and counts as a still picture. */
const MOST_BYTES = 64_000_000;

const SIGNATURES: [type: string, start: RegExp][] = [
  ['image/gif', /^GIF8/],
  ['image/png', /^.PNG/s],
  ['image/webp', /^RIFF....WEBP/s],
  ['image/avif', /^....ftyp/s],
  ['image/jpeg', /^\xff\xd8/],
  // With or without a byte-order mark.
  ['image/svg+xml', /^(\xef\xbb\xbf)?\s*</],
];

/** The blob, with the type that its first bytes give. */
export async function identify(blob: Blob): Promise<Blob> {
  const start = String.fromCharCode(...new Uint8Array(await blob.slice(0, 64).arrayBuffer()));
  return blob.slice(0, blob.size, SIGNATURES.find(([, pattern]) => pattern.test(start))?.[0] ?? blob.type);
}

/** A strict Content-Security-Policy forbids fetching a data URL, so it is decoded here. */
function fromDataUrl(url: string): Blob {
  const comma = url.indexOf(',');
  const text = url.slice(comma + 1).replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  const binary = /;base64$/i.test(url.slice(0, comma)) ? atob(text) : text;
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Blob([bytes]);
}

/** Reads a file, from the cache if it is there. A camera's MJPEG never ends, so it gives `stream` at once. */
export async function readFile(url: string, options: RequestInit = {}): Promise<Blob | 'stream'> {
  if (url.startsWith('data:')) return identify(fromDataUrl(url));
  const response = await fetch(url, { cache: 'force-cache', ...options });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const reader = response.body!.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const endless = /^multipart\//i.test(response.headers.get('content-type') ?? '');
  for (let size = 0; !endless && size < MOST_BYTES;) {
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  return endless ? 'stream' : identify(new Blob(chunks));
}
