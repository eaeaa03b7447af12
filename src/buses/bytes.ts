/** A growing buffer that is reused from frame to frame. */
export class Bytes {
  buffer = new Uint8Array(256);
  length = 0;

  /** Makes room for `count` more bytes, and returns the buffer to write them to. */
  reserve(count: number): Uint8Array<ArrayBuffer> {
    if (this.length + count > this.buffer.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    return this.buffer;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  push(...values: number[]): void {
    for (const value of values) this.byte(value);
  }

  copy(source: Uint8Array, start: number, end: number): void {
    const buffer = this.reserve(end - start);
    // A view costs more than a short loop.
    if (end - start > 64) buffer.set(source.subarray(start, end), this.length);
    else for (let from = start, to = this.length; from < end;) buffer[to++] = source[from++];
    this.length += end - start;
  }

  view(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  clear(): void {
    this.length = 0;
  }
}
