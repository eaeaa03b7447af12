// Reads expressions. What it cannot read becomes an `unknown`, and it never goes back, so time is linear.
import { binary, unknown, type Call, type Expression } from './syntax.js';
import { bytesOf, isName, numberOf, type Cursor, type Token } from './tokens.js';

/** Operators from the loosest to the tightest. Python binds its comparisons more loosely than C does. */
const levels = (...rows: string[]): Map<string, number> =>
  new Map(rows.flatMap((row, level) => row.split(' ').map((operator) => [operator, level + 1] as const)));
const C_LEVELS = levels('|| or', '&& and', '.. ..=', '|', '^', '&', '== != ~=', '< > <= >=', '<< >>', '+ -', '* / %');
const PYTHON_LEVELS = levels('or', 'and', '== != < > <= >= in is not', '|', '^', '&', '<< >>', '+ -', '* / // %');
const SPELLINGS: Record<string, string> = { or: '||', and: '&&', is: '==', '~=': '!=', '//': '/' };

const LITERALS = new Map(Object.entries({ true: 1, false: 0, True: 1, False: 0 }));
const TYPE = /^(u?int\d*|u8|u16|byte|u?char|unsigned|const|void|\w+_t)$/i;
const CLOSERS: Record<string, string> = { '[': ']', '{': '}' };
const DEEPEST = 40;

const isSelf = (owner: Expression): boolean => owner.kind === 'name' && /^(self|this)$/.test(owner.name);

export class Expressions {
  /** Hears of each call that is read. */
  onCall: (call: Call) => void = () => {};
  readonly #cursor: Cursor;
  #depth = 0;
  /** Inside brackets, a line end means nothing. */
  #brackets = 0;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  read(): Expression {
    const cursor = this.#cursor;
    const { guard } = cursor.token;
    const target = this.#choice();
    target.guard = guard;
    if (!/^([-+*|&^:]|<<|>>)?=$/.test(cursor.text)) return target;
    const operator = cursor.next().text.replace(/:?=$/, '');
    const value = this.#nested(() => this.read());
    return {
      kind: 'assign',
      target,
      value: operator ? binary(operator, target, value) : value,
      line: target.line,
      guard,
    };
  }

  /** What follows an opening round bracket: one expression, or a list of them. */
  bracketed(): Expression {
    const { line } = this.#cursor.token;
    const { items, commas } = this.#items(')');
    return items.length === 1 && !commas ? items[0] : { kind: 'list', items, line };
  }

  #nested(read: () => Expression): Expression {
    if (this.#depth > DEEPEST) return unknown('…', this.#cursor.next().line);
    this.#depth++;
    const expression = read();
    this.#depth--;
    return expression;
  }

  /** Whether the next token belongs to this expression, though it may start a line. */
  get #continues(): boolean {
    const { token, python } = this.#cursor;
    return !token.first || this.#brackets > 0 || (!python && /^(\?|\|\|?|&&|\+)$/.test(token.text));
  }

  #choice(): Expression {
    const cursor = this.#cursor;
    const first = this.#binary(1);
    const { line } = first;
    if (!this.#continues || !cursor.accept(cursor.python ? 'if' : '?')) return first;
    const second = this.#nested(() => this.#choice());
    if (!cursor.accept(cursor.python ? 'else' : ':')) return unknown('?', line);
    const no = this.#nested(() => this.#choice());
    const [test, yes] = cursor.python ? [second, first] : [first, second];
    return { kind: 'choice', test, yes, no, line };
  }

  #binary(least: number): Expression {
    const cursor = this.#cursor;
    const table = cursor.python ? PYTHON_LEVELS : C_LEVELS;
    let left = this.#unary();
    for (let level; (level = table.get(cursor.text) ?? 0) >= least && this.#continues;) {
      const { text, line } = cursor.next();
      const negated = (text === 'not' && cursor.accept('in')) || (text === 'is' && cursor.accept('not'));
      left = binary(text === 'not' ? 'in' : (SPELLINGS[text] ?? text), left, this.#binary(level + 1));
      if (negated) left = { kind: 'unary', operator: '!', of: left, line };
    }
    return left;
  }

  #unary(): Expression {
    const cursor = this.#cursor;
    const { text, line } = cursor.token;
    if (cursor.accept('not')) return { kind: 'unary', operator: '!', of: this.#nested(() => this.#binary(3)), line };
    if (this.#skipCast()) return this.#nested(() => this.#unary());
    const isWord = /^(defined|sizeof)$/.test(text) && isName(cursor.peek(1).text);
    if (!isWord && !/^([-!~&*]|\+\+|--)$/.test(text)) return this.#postfix(this.#primary());
    cursor.next();
    const of = this.#nested(() => this.#unary());
    if (isWord) return { kind: 'call', name: text, owners: [], args: [of], prose: false, line };
    return text.length > 1 ? stepped(of, text, false) : { kind: 'unary', operator: text, of, line };
  }

  #skipCast(): boolean {
    const cursor = this.#cursor;
    if (cursor.text !== '(' || !TYPE.test(cursor.peek(1).text) || cursor.python) return false;
    let length = 2;
    while (length < 8 && (TYPE.test(cursor.peek(length).text) || /^([*[\]]|\d+)$/.test(cursor.peek(length).text)))
      length++;
    const isCast = cursor.peek(length).text === ')' && /^[\w({&*~$]/.test(cursor.peek(length + 1).text);
    if (isCast) cursor.at += length + 1;
    return isCast;
  }

  #primary(): Expression {
    const cursor = this.#cursor;
    const { text, line } = cursor.token;
    if (/^[)\]};,]?$/.test(text)) return unknown('', line);
    if (bytesOf(text)) return this.#byteStrings();
    cursor.next();
    const value = numberOf(text) ?? LITERALS.get(text);
    if (value !== undefined) return { kind: 'number', value, hex: /^(0x|\$)|h$/i.test(text), line };
    if (isName(text)) return { kind: 'name', name: text, owners: [], line };
    if (text === '(') return this.bracketed();
    return CLOSERS[text] ? { kind: 'list', items: this.#items(CLOSERS[text]).items, line } : unknown(text, line);
  }

  /** Strings that follow each other are one. */
  #byteStrings(): Expression {
    const cursor = this.#cursor;
    const list: Expression = { kind: 'list', items: [], line: cursor.token.line };
    for (let bytes; (bytes = bytesOf(cursor.text));) {
      const { line, guard } = cursor.next();
      for (const value of bytes) list.items.push({ kind: 'number', value, hex: true, line, guard });
    }
    return list;
  }

  #postfix(primary: Expression): Expression {
    const cursor = this.#cursor;
    for (let of = primary; ;) {
      const { token } = cursor;
      const { line } = of;
      if (token.first && token.text !== '.') return of;
      const member = cursor.peek(1);
      // In C, a space after a dot is more likely the end of a sentence.
      const isAttached = !member.spaced || ((cursor.python || isSelf(of)) && !member.first);
      if (/^(\.|->|::)$/.test(token.text) && isName(member.text) && isAttached) {
        cursor.next();
        const name = cursor.next().text;
        of =
          of.kind === 'name'
            ? { ...of, name, owners: [...of.owners.slice(-3), of.name] }
            : { kind: 'field', of, name, line };
      } else if (token.text === '(' && (of.kind === 'name' || of.kind === 'field')) {
        of = this.#call(of, cursor.next());
      } else if (of.kind !== 'number' && cursor.accept('[')) {
        of = this.#subscript(of);
      } else if (cursor.accept('++', '--')) {
        of = stepped(of, token.text, true);
      } else if (token.text === '?' && /^[;.),]$/.test(cursor.peek(1).text)) {
        cursor.next();
      } else {
        return of;
      }
    }
  }

  #call(callee: Expression & { name: string }, bracket: Token): Expression {
    const { items: args, junk } = this.#items(')');
    const owners = callee.kind === 'name' ? callee.owners : [''];
    const prose = (junk || bracket.spaced) && this.#cursor.text !== ';';
    const call: Call = { kind: 'call', name: callee.name, owners, args, prose, line: callee.line };
    this.onCall(call);
    // In `send(1).unwrap()` the first call still has to be made.
    return callee.kind === 'field' && callee.of.kind === 'call' && args.length === 0 ? callee.of : call;
  }

  #subscript(of: Expression): Expression {
    const cursor = this.#cursor;
    const { line } = of;
    const bound = (): Expression | undefined =>
      /^(:|\.\.|\])$/.test(cursor.text) ? undefined : this.#nested(() => this.read());
    const from = bound();
    const result: Expression = cursor.accept(':', '..')
      ? { kind: 'slice', of, from, to: bound(), line }
      : { kind: 'index', of, index: from ?? unknown('', line), line };
    return cursor.accept(']') ? result : unknown('[', line);
  }

  /** What is between commas, up to the closing bracket. A list that lost its bracket ends at the semicolon. */
  #items(closer: string): { items: Expression[]; commas: boolean; junk: boolean } {
    const cursor = this.#cursor;
    const result = { items: [] as Expression[], commas: false, junk: false };
    const ended = (): boolean => /^[)\]};]?$/.test(cursor.text);
    this.#brackets++;
    while (!ended()) {
      if (cursor.accept(',')) {
        result.commas = true;
        continue;
      }
      const item = this.#nested(() => this.read());
      // The arms of an #if, and lines from a PDF, can follow each other with no comma.
      const stray = (): boolean => !ended() && cursor.text !== ',' && !cursor.token.first;
      result.items.push(stray() ? { ...unknown('…', item.line), guard: item.guard } : item);
      result.junk ||= stray();
      while (stray()) this.#nested(() => this.read());
      if (result.junk && closer === ')' && cursor.token.first && !ended()) break;
    }
    this.#brackets--;
    cursor.accept(closer);
    return result;
  }
}

function stepped(target: Expression, operator: string, isPostfix: boolean): Expression {
  const { line } = target;
  return {
    kind: 'assign',
    target,
    value: binary(operator[0], target, { kind: 'number', value: 1, line }),
    isPostfix,
    line,
  };
}
