import type { Hidden } from './parse/syntax.js';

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
    | 'no-supply'
    | 'assumed-value'
    | 'other-glass'
    | 'not-sent';
  line: number;
  message: string;
}

/** One byte that the text sends. */
export interface Write {
  /** Undefined if it cannot be known without running the code. */
  value: number | undefined;
  line: number;
  /**
   * `command` and `data` are the level of D/C, which bare hex and arrays leave as `either`. A table with counts tells an
   * `opcode` from an `argument`. `unread` stands for a call that may send anything.
   */
  kind: 'command' | 'data' | 'either' | 'opcode' | 'argument' | 'unread';
  /** The function or table, for messages. */
  source: string;
  /** The same for the bytes of one call. */
  call: number;
  /** A comment hides it. */
  hidden?: Hidden;
  /** The branch that it is in, if that was taken on a guess. */
  arm?: object;
  /** The constant that it needs, and that the text does not define. */
  missing?: string;
  /** What was taken for granted to get its value. */
  assumed?: string;
}
