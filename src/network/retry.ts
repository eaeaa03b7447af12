// The one retry policy for everything that is fetched: definitions, fonts, style sheets, images and sprites.

/** From the start of a failed attempt to the next. The first wait is short, since a kiosk often starts just before its server. */
const FIRST_RETRY_MS = 5000;
const RETRY_MS = 15_000;
/** An attempt that took long to fail is still followed by a pause. */
const LEAST_PAUSE_MS = 1000;

/** One request for a file. Everything on the page that wants the file shares it, so a dead server is asked no more often. */
interface Attempt {
  result: Promise<unknown>;
  /** When a new attempt may start. Undefined while this one runs. */
  retryAt: number | undefined;
}

/** The attempts that are running, or that have failed lately. */
const attempts = new Map<string, Attempt>();

/** `afterFailure` says that the browser's cache may hold the failure, and must be bypassed. */
type Fetcher<T> = (afterFailure: boolean) => Promise<T>;

function attemptFor(key: string, fetcher: Fetcher<unknown>): Attempt {
  const last = attempts.get(key);
  const started = performance.now();
  if (last && (last.retryAt === undefined || started < last.retryAt)) return last;
  const attempt: Attempt = { result: fetcher(last !== undefined), retryAt: undefined };
  const forget = (): void => {
    if (attempts.get(key) === attempt) attempts.delete(key);
  };
  attempts.set(key, attempt);
  attempt.result.then(forget, () => {
    attempt.retryAt = Math.max(started + (last ? RETRY_MS : FIRST_RETRY_MS), performance.now() + LEAST_PAUSE_MS);
    setTimeout(forget, 2 * RETRY_MS);
  });
  return attempt;
}

interface DownloadOptions<T> {
  /** Downloads with the same key share their requests. */
  key: string;
  /** Rejects unless the file has arrived and is of the right kind. */
  fetcher: Fetcher<T>;
  /** A last step that is not shared. If it rejects, the download has failed. */
  finish?(this: void, value: T): Promise<unknown>;
  /** The file has arrived, or an attempt has failed. */
  onChange: () => void;
}

/** A file that is tried until it arrives, or until `cancel`. */
export class Download<T> {
  /** Undefined until the file has arrived. */
  value: T | undefined;
  /** Why the last attempt failed, until one succeeds. */
  failure: { cause: unknown } | undefined;
  readonly #options: DownloadOptions<T>;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #cancelled = false;

  constructor(options: DownloadOptions<T>) {
    this.#options = options;
    void this.#try();
  }

  /** True until the first attempt has ended. */
  get pending(): boolean {
    return this.value === undefined && this.failure === undefined;
  }

  cancel(): void {
    this.#cancelled = true;
    clearTimeout(this.#timer);
  }

  async #try(): Promise<void> {
    const { key, fetcher, finish, onChange } = this.#options;
    const attempt = attemptFor(key, fetcher);
    try {
      const value = (await attempt.result) as T;
      if (!this.#cancelled) await finish?.(value);
      this.value = value;
      this.failure = undefined;
    } catch (cause) {
      this.failure = { cause };
      const waitMs = attempt.retryAt === undefined ? RETRY_MS : Math.ceil(attempt.retryAt - performance.now());
      if (!this.#cancelled) this.#timer = setTimeout(() => void this.#try(), waitMs);
    }
    if (!this.#cancelled) onChange();
  }
}
