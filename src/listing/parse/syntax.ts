// What the parser makes of pasted C, Python or Lua. It keeps only what bears on which bytes are sent.

/** The arms of one `#if`, in order. `#else` has no test, unless it holds an `#error`, which is then its test. */
export type Chain = (Expression | undefined)[];

/** One arm of an `#if`, within any others. */
export interface Guard {
  chain: Chain;
  arm: number;
  outer: Guard | undefined;
}

interface Node {
  line: number;
  guard?: Guard;
}

export interface Name extends Node {
  kind: 'name';
  name: string;
  /** What comes before the dots or arrows. */
  owners: string[];
}

export interface Call extends Omit<Name, 'kind'> {
  kind: 'call';
  args: Expression[];
  /** It reads more like a remark in brackets than like code. */
  prose: boolean;
}

export interface Assignment extends Node {
  kind: 'assign';
  target: Expression;
  value: Expression;
  /** A type or `let` comes before it. */
  declared?: boolean;
  /** It gives the old value, as `i++` does. */
  isPostfix?: boolean;
}

export type Expression =
  | Name
  | Call
  | Assignment
  | (Node &
      (
        | { kind: 'number'; value: number; hex?: boolean }
        | { kind: 'list'; items: Expression[] }
        | { kind: 'index'; of: Expression; index: Expression }
        | { kind: 'slice'; of: Expression; from?: Expression; to?: Expression }
        | { kind: 'field'; of: Expression; name: string }
        | { kind: 'unary'; operator: string; of: Expression }
        | { kind: 'binary'; operator: string; left: Expression; right: Expression }
        | { kind: 'choice'; test: Expression; yes: Expression; no: Expression }
        | { kind: 'unknown'; text: string }
      ));

/** `joined` is in a run of lines that lost their line ends, and `last` ends its comment. */
export type Hidden = 'joined' | 'last' | 'inside';

/** `else` and `default` have no test. */
export interface Arm {
  test?: Expression;
  body: Statement[];
  calls: Call[];
}

export type Statement = Node &
  (
    | { kind: 'do'; expression: Expression }
    | { kind: 'declare'; name: string }
    | { kind: 'hidden'; call: Call; hidden: Hidden }
    | { kind: 'bare'; items: Expression[] }
    | { kind: 'block'; body: Statement[] }
    | { kind: 'branch'; arms: Arm[]; fallsThrough?: boolean }
    | { kind: 'loop'; test?: Expression; step: Statement[]; body: Statement[]; testsLast?: boolean }
    | { kind: 'each'; names: string[]; of: Expression; body: Statement[] }
    | { kind: 'exit'; word: 'return' | 'break' | 'continue'; value?: Expression }
  );

/** A function, a macro with parameters, or the text outside them, which has no name. */
export interface Routine extends Node {
  name: string | undefined;
  parameters: { name: string; fallback?: Expression }[];
  body: Statement[];
  /** Every call in it, and every list that it names. */
  calls: Call[];
  tables: ConstantDefinition[];
  /** The names that it assigns to, other than its own variables. */
  changes: string[];
}

/** A macro, a constant or a table. `#undef` has no value. */
export interface ConstantDefinition extends Node {
  name: string;
  value: Expression | undefined;
}

export interface Program {
  routines: Routine[];
  definitions: Map<string, ConstantDefinition[]>;
  /** How often each name appears. */
  mentions: Map<string, number>;
  /** Names that a function assigns to, whose first value may therefore not be the one in use. */
  variables: Set<string>;
  python: boolean;
  /** In tokens. */
  size: number;
}

/** Stands as the name of a call, for code that could not be followed. It reads well in a warning. */
export const UNFOLLOWED = 'the rest of this code';

export const unknown = (text: string, line: number): Expression => ({ kind: 'unknown', text, line });

export const binary = (operator: string, left: Expression, right: Expression): Expression => ({
  kind: 'binary',
  operator,
  left,
  right,
  line: left.line,
});

/** Constants are capitalised, which variables are not. */
export const isConstantName = (name: string): boolean => /^_*[A-Z][A-Z\d]*(_\w+|[A-Z\d]{2})$|^k[A-Z]/.test(name);
