// Reads statements. Words that are no code, such as types and prose, fall out as expressions that do nothing.
import { Expressions } from './expressions.js';
import { headerAt } from './headers.js';
import { bareBytes, hiddenCalls } from './not-code.js';
import {
  binary,
  UNFOLLOWED,
  unknown,
  type Arm,
  type Expression,
  type Guard,
  type Routine,
  type Statement,
} from './syntax.js';
import { isName, type Cursor, type Token } from './tokens.js';

const DEEPEST = 30;
const LONGEST_HEAD = 60;
const EXITS = new Map(
  Object.entries({
    return: 'return',
    goto: 'return',
    raise: 'return',
    throw: 'return',
    break: 'break',
    continue: 'continue',
  } as const),
);

export class Statements {
  /** Gets the calls and tables that are read. */
  routine: Routine;
  readonly #cursor: Cursor;
  readonly #expressions: Expressions;
  #depth = 0;

  constructor(cursor: Cursor, routine: Routine) {
    this.routine = routine;
    this.#cursor = cursor;
    this.#expressions = new Expressions(cursor);
    this.#expressions.onCall = (call) => this.routine.calls.push(call);
  }

  /** Reads until `ends` says so. The next function ends every block, since a PDF can lose a brace. */
  until(ends: (token: Token) => boolean): Statement[] {
    const cursor = this.#cursor;
    const body: Statement[] = [];
    while (cursor.text && !ends(cursor.token) && headerAt(cursor)?.prototype !== false) this.read(body);
    this.readComments(body);
    return body;
  }

  /** What a function, a branch or a loop holds, in any of the languages. */
  body(opener: Token, lua = false): Statement[] {
    const cursor = this.#cursor;
    if (cursor.python) {
      cursor.accept(':');
      if (!cursor.token.first) return this.until(({ first }) => first);
      if (cursor.token.column > opener.column)
        return this.until(({ first, column }) => first && column <= opener.column);
    } else if (!lua && cursor.accept('{')) {
      const body = this.until(({ text }) => text === '}');
      cursor.accept('}');
      return body;
    } else if (lua || cursor.accept('then', 'do')) {
      const body = this.until(({ text }) => /^(end|else|elseif)$/.test(text));
      cursor.accept('end');
      return body;
    }
    const body: Statement[] = [];
    this.read(body);
    return body;
  }

  readComments(out: Statement[]): void {
    const { token } = this.#cursor;
    for (const statement of token.comments?.flatMap(hiddenCalls) ?? []) out.push({ ...statement, guard: token.guard });
    token.comments = undefined;
  }

  /** Appends one statement, and always moves on. */
  read(out: Statement[]): void {
    const cursor = this.#cursor;
    const { at, token } = cursor;
    this.readComments(out);
    const header = headerAt(cursor);
    this.#depth++;
    if (header?.prototype) cursor.at += header.end;
    else if (this.#depth < DEEPEST)
      for (const statement of this.#control() ?? this.#bare() ?? this.#simple())
        out.push({ ...statement, guard: token.guard });
    this.#depth--;
    // Its first line counts in one arm of an `#if` and the rest in any, so the tree is wrong for the other arms.
    if (cursor.at > at && !isWithin(cursor.peek(-1).guard, token.guard)) {
      const { line, guard } = token;
      const expression: Expression = { kind: 'call', name: UNFOLLOWED, owners: [], args: [], prose: false, line };
      out.push({ kind: 'do', expression, line, guard: guard!.outer });
    }
    if (cursor.at === at) cursor.next();
  }

  /** A word comes before this token on its line: a type, or prose. */
  get #followsWord(): boolean {
    const before = this.#cursor.peek(-1).text;
    return !this.#cursor.token.first && isName(before) && !/^(else|do|then|end)$/.test(before);
  }

  /** Whether the keyword here starts code, and not a sentence. */
  get #opens(): boolean {
    const cursor = this.#cursor;
    if (this.#followsWord) return false;
    const words = cursor.restOfLine(LONGEST_HEAD).map(({ text }) => text);
    return (
      words[1] === '(' ||
      (cursor.python
        ? words.includes(':') || (words.includes('in') && /^[([,]$/.test(words.at(-1)!))
        : /^(\{|then|do)$/.test(words.at(-1)!) || words.includes('then'))
    );
  }

  #control(): Statement[] | undefined {
    const cursor = this.#cursor;
    const { token } = cursor;
    const { text, line } = token;
    const word = EXITS.get(text);
    if (word && !this.#followsWord) {
      cursor.next();
      const value = cursor.token.first || cursor.text === ';' ? undefined : this.#expressions.read();
      const isCode = cursor.accept(';') || cursor.token.first || cursor.text === '}';
      return isCode ? [{ kind: 'exit', word, value, line }] : [];
    }
    if (text === '{' && !this.#bareAhead()) return [{ kind: 'block', body: this.body(token), line }];
    if (text === 'do' && cursor.peek(1).text === '{') {
      const body = this.body(cursor.next());
      const test = cursor.accept('while') ? this.#test() : undefined;
      cursor.accept(';');
      return [{ kind: 'loop', body, test: test ?? unknown('', line), step: [], testsLast: true, line }];
    }
    // Handlers run only after a failure.
    if (/^(except|catch)$/.test(text) && this.#opens) {
      for (cursor.next(); !/^[:{]?$/.test(cursor.text) && !cursor.token.first;) cursor.next();
      return this.body(token) && [];
    }
    if (!/^(if|switch|match|for|foreach|while)$/.test(text) || !this.#opens) return undefined;
    cursor.next();
    if (text === 'if') return [this.#if(token)];
    if (text === 'while') return [{ kind: 'loop', test: this.#test(), step: [], body: this.body(token), line }];
    return text.startsWith('for') ? this.#for(token) : [this.#switch(token)];
  }

  /** In C the test ends with its bracket, so that `if (a) *p = 1` is no product. */
  #test(): Expression {
    const cursor = this.#cursor;
    const last = cursor.restOfLine(LONGEST_HEAD).at(-1)!.text;
    if (cursor.python || last === 'then' || !cursor.accept('(')) return this.#expressions.read();
    const test = this.#expressions.bracketed();
    return /^(&&|\|\|)$/.test(cursor.text) ? binary(cursor.next().text, test, this.#expressions.read()) : test;
  }

  #arm(test: Expression | undefined, read: () => Statement[]): Arm {
    const before = this.routine.calls.length;
    return { test, body: read(), calls: this.routine.calls.slice(before) };
  }

  #if(opener: Token): Statement {
    const cursor = this.#cursor;
    const arms: Arm[] = [];
    for (let more = true; more;) {
      const test = this.#test();
      const lua = cursor.text === 'then';
      arms.push(this.#arm(test, () => this.body(opener)));
      const closed = lua && cursor.peek(-1).text === 'end';
      if (closed || (cursor.python && cursor.token.column !== opener.column)) break;
      if (cursor.accept('elif', 'elseif')) continue;
      if (!cursor.accept('else')) break;
      more = !lua && cursor.accept('if');
      if (!more) arms.push(this.#arm(undefined, () => this.body(opener, lua)));
    }
    return { kind: 'branch', arms, line: opener.line };
  }

  #switch(opener: Token): Statement {
    const cursor = this.#cursor;
    const subject = this.#test();
    const arms: Arm[] = [];
    const arrows = opener.text === 'match' && !cursor.python;
    const outside = ({ text, first, column }: Token): boolean =>
      cursor.python ? first && column <= opener.column : text === '}';
    cursor.accept('{', ':');
    while (cursor.text && !outside(cursor.token) && (arrows || /^(case|default)$/.test(cursor.text))) {
      const label = cursor.token;
      cursor.accept('case');
      const test = cursor.accept('default', '_') ? undefined : anyOf(subject, this.#expressions.read());
      if (!cursor.accept(':', '=>')) break;
      const ends = (token: Token): boolean => outside(token) || /^(case|default)$/.test(token.text);
      arms.push(this.#arm(test, () => (opener.text === 'match' ? this.body(label) : this.until(ends))));
      cursor.accept(',');
    }
    if (!cursor.python) cursor.accept('}');
    // Go's cases end by themselves, and its subject has no brackets.
    const fallsThrough = opener.text === 'switch' && arms.some(({ body }) => body.length === 0 || endsInExit(body));
    return { kind: 'branch', arms, fallsThrough, line: opener.line };
  }

  #for(opener: Token): Statement[] {
    const cursor = this.#cursor;
    const { line } = opener;
    const words = cursor.restOfLine(LONGEST_HEAD).map(({ text }) => text);
    const over = words.findIndex((word) => /^(in|of|:|range|;)$/.test(word));
    if (over >= 0 && words[over] !== ';') {
      const names = words
        .slice(0, over)
        .filter((word, i) => isName(word) && !isName(words[i + 1]?.replace(/^(in|of)$/, '')));
      const bracketed = words[0] === '(' && words[over - 1] !== ')';
      cursor.at += over + 1;
      const of = bracketed ? this.#expressions.bracketed() : this.#expressions.read();
      // Go and Lua give the index first.
      const indexed = words[over] === 'range' || /^i?pairs$/.test(words[over + 1]);
      return [{ kind: 'each', names: indexed ? names.slice(-1) : names, of, body: this.body(opener), line }];
    }
    const bracketed = cursor.accept('(');
    const clause = (): Statement[] =>
      this.until(({ text }) => /^([;){]|do)$/.test(text) || cursor.peek(-1).text === ';');
    const start = clause();
    if (cursor.peek(-1).text !== ';' && !cursor.accept(';'))
      return [{ kind: 'loop', test: unknown('', line), step: [], body: this.body(opener), line }];
    const test = cursor.text === ';' ? undefined : this.#expressions.read();
    cursor.accept(';');
    const step = /^[){]$/.test(cursor.text) ? [] : this.#simple();
    if (bracketed) cursor.accept(')');
    return [...start, { kind: 'loop', test, step, body: this.body(opener), line }];
  }

  /** Whether a brace here opens a row of bytes. */
  #bareAhead(): boolean {
    return this.#cursor.token.first && bareBytes(this.#cursor.restOfLine(4)).length > 0;
  }

  #bare(): Statement[] | undefined {
    const cursor = this.#cursor;
    if (!cursor.token.first) return undefined;
    const line = cursor.restOfLine(Infinity);
    const items = bareBytes(line);
    if (items.length === 0 || line.some(({ text }, i) => text === '?' || (text === ')' && line[i + 1]?.text === ';')))
      return undefined;
    cursor.at += line.length;
    return [{ kind: 'bare', items, line: line[0].line }];
  }

  /** Expressions between commas, after any type. */
  #simple(): Statement[] {
    const cursor = this.#cursor;
    const body: Statement[] = [];
    let declared = this.#followsWord;
    const isClass = cursor.peek(-1).text === 'class';
    do {
      let expression = this.#expressions.read();
      const { line } = expression;
      // A type after the name, as in `level: int = 5`.
      const equals =
        expression.kind === 'name' && cursor.text === ':'
          ? cursor.restOfLine(12).findIndex(({ text }) => text === '=')
          : -1;
      if (equals > 0) {
        cursor.at += equals + 1;
        expression = { kind: 'assign', target: expression, value: this.#expressions.read(), line };
      }
      if (expression.kind === 'assign') {
        const { target, value, guard } = expression;
        const name = declaredName(target, value);
        declared ||= cursor.python || target.kind === 'binary';
        if (name) expression.target = { kind: 'name', name, owners: [], line };
        expression.declared = declared;
        if (target.kind === 'name' && (!declared || target.owners.length > 0)) this.routine.changes.push(target.name);
        if (expression.target.kind === 'name' && holdsList(value))
          this.routine.tables.push({ name: expression.target.name, value, line, guard });
      }
      const isPrototype =
        expression.kind === 'call' && (isClass || (declared && !cursor.python && expression.args.every(isVoid)));
      if (isPrototype) this.routine.calls.pop();
      else if (expression.kind === 'name' && declared && /^[,;]$/.test(cursor.text))
        body.push({ kind: 'declare', name: expression.name, line });
      else if (!/^(name|number|unknown)$/.test(expression.kind)) body.push({ kind: 'do', expression, line });
    } while (cursor.text === ',' && !cursor.peek(1).first && cursor.next());
    cursor.accept(';');
    return body;
  }
}

/** `uint8_t *p` reads as a product, and `table[]` as an element. */
function declaredName(target: Expression, value: Expression): string | undefined {
  let inner = target.kind === 'binary' ? target.right : target;
  while (inner.kind === 'index' && value.kind === 'list') inner = inner.of;
  return inner !== target && inner.kind === 'name' ? inner.name : undefined;
}

const isWithin = (inner: Guard | undefined, outer: Guard | undefined): boolean =>
  inner === outer || (inner !== undefined && isWithin(inner.outer, outer));

const isVoid = (arg: Expression): boolean => arg.kind === 'name' && arg.name === 'void';

const holdsList = (value: Expression): boolean =>
  value.kind === 'list' || (value.kind === 'call' && value.args.at(-1)?.kind === 'list');

/** A case's pattern may be several, as in `32 | 64`. */
function anyOf(subject: Expression, pattern: Expression): Expression {
  const options: Expression[] = [];
  for (; pattern.kind === 'binary' && pattern.operator === '|'; pattern = pattern.left) options.push(pattern.right);
  return options.reduce(
    (test, option) => binary('||', test, binary('==', subject, option)),
    binary('==', subject, pattern),
  );
}

export function endsInExit(body: Statement[]): boolean {
  const last = body.findLast(({ kind }) => kind !== 'hidden');
  return last?.kind === 'exit' || (last?.kind === 'block' && endsInExit(last.body));
}
