/** Browsers show a frame that asks for 10 ms or less for this long. */
const DEFAULT_FRAME_MS = 100;

/** Plays an animated image. A canvas gets only the first frame from an `<img>`. */
export class Animation {
  frame: VideoFrame | undefined;
  /** A new frame is ready. */
  fresh = false;
  readonly #decoder: ImageDecoder;
  #next = 0;
  #dueAt = 0;

  private constructor(decoder: ImageDecoder) {
    this.#decoder = decoder;
  }

  /** Undefined for a still image, or where the browser cannot decode frames. */
  static async open(file: Blob): Promise<Animation | undefined> {
    if (!globalThis.ImageDecoder || !(await ImageDecoder.isTypeSupported(file.type))) return undefined;
    const decoder = new ImageDecoder({ type: file.type, data: await file.arrayBuffer() });
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    if ((decoder.tracks.selectedTrack?.frameCount ?? 0) > 1) return new Animation(decoder);
    decoder.close();
    return undefined;
  }

  /** Starts on the next frame if it is due. */
  advance(): void {
    const { frameCount, repetitionCount } = this.#decoder.tracks.selectedTrack!;
    const now = performance.now();
    const due = this.#dueAt;
    if (now < due || this.#next >= frameCount * (repetitionCount + 1)) return;
    this.#dueAt = Infinity;
    this.#decoder.decode({ frameIndex: this.#next++ % frameCount }).then(
      ({ image }) => {
        const asked = (image.duration ?? 0) / 1000;
        const ms = asked > 10 ? asked : DEFAULT_FRAME_MS;
        this.#dueAt = (now - due > ms ? now : due) + ms;
        this.frame?.close();
        this.frame = image;
        this.fresh = true;
      },
      // A damaged frame ends the animation on the last good one.
      () => {},
    );
  }

  close(): void {
    this.frame?.close();
    this.#decoder.close();
  }
}
