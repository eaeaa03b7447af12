/** What went wrong, for programs. Later releases may add codes. */
export type OledErrorCode =
  | 'unknown-panel'
  | 'unknown-bridge'
  | 'unsupported-bus'
  | 'pin-clash'
  | 'bad-option'
  | 'bad-frame'
  | 'bad-definition'
  | 'bad-listing'
  | 'bad-source'
  | 'cross-origin'
  | 'unsupported-browser'
  | 'insecure-page'
  | 'blocked-by-policy'
  | 'needs-click'
  | 'wrong-device'
  | 'wrong-mode'
  | 'access-denied'
  | 'device-busy'
  | 'no-answer'
  | 'no-mux'
  | 'bus-stuck'
  | 'unplugged'
  | 'timeout'
  | 'bridge-error'
  | 'closed';

/** Every failure of this library. */
export class OledError extends Error {
  override readonly name = 'OledError';
  readonly code: OledErrorCode;
  /** What the person at the panel can do about it. */
  readonly remedy: string;

  constructor(code: OledErrorCode, message: string, options: { remedy: string; cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.remedy = options.remedy;
  }

  /** @internal Two copies of the library on one page share a bridge, and so meet each other's errors. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const foreign = this === OledError && value instanceof Error && value.name === 'OledError';
    return foreign || Object.prototype.isPrototypeOf.call(this.prototype, value as object);
  }
}

export function problem(code: OledErrorCode, message: string, remedy: string, cause?: unknown): OledError {
  return new OledError(code, message, cause === undefined ? { remedy } : { remedy, cause });
}

export function bridgeError(message: string, cause?: unknown): OledError {
  return problem('bridge-error', message, 'If this keeps happening, replug the bridge or try a shorter cable.', cause);
}

export function unplugged(cause?: unknown): OledError {
  return problem(
    'unplugged',
    'The bridge is unplugged or has stopped responding.',
    'Plug the USB cable back in.',
    cause,
  );
}

export function busStuck(): OledError {
  return problem(
    'bus-stuck',
    'The I2C data line (SDA) is held low.',
    'Check that the panel has power, that SDA has a pull-up resistor, and that it is not shorted to ground.',
  );
}

export function toOledError(cause: unknown): OledError {
  return cause instanceof OledError ? cause : bridgeError(`The bridge failed: ${messageOf(cause)}`, cause);
}

export const nameOf = (cause: unknown): string => String((cause as Error | undefined)?.name);
export const messageOf = (cause: unknown): string => String((cause as Error | undefined)?.message ?? cause);
