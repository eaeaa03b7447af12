/** One command of a listing. */
export interface ListedCommand {
  /** Its line in the text, from 1. */
  line: number;
  /** Undefined if the chip has no such command. */
  name: string | undefined;
  /** The opcode and its arguments. */
  bytes: number[];
}

/** A place where a listing does not fit the chip. */
export interface ListingWarning {
  /** Later releases may add codes. */
  code:
    | 'unknown-opcode'
    | 'missing-argument'
    | 'stray-argument'
    | 'bad-argument'
    | 'swallowed-call'
    | 'unreadable-call'
    | 'wrong-rows'
    | 'no-supply';
  line: number;
  message: string;
}

export interface Branch {
  side?: 'then' | 'else';
}

/** One byte that the text sends. */
export interface Write {
  /** Undefined if it cannot be known without running the code. */
  value: number | undefined;
  line: number;
  /** Bare hex and arrays do not say. */
  kind: 'command' | 'data' | 'either';
  /** The call, for messages. */
  source?: string;
  /** A comment hides it. `joined` is in a run of lines that lost their line ends, and `last` ends the comment. */
  hidden?: 'joined' | 'last' | 'inside';
  /** The branches of `if` and `#if` that it is in. */
  branches: readonly Branch[];
}
