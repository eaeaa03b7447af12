// Sorts a text into functions, constants and what lies outside them.
import { preprocess, type Macro } from './directives.js';
import { Expressions } from './expressions.js';
import { headerAt, readParameters } from './headers.js';
import { Statements } from './statements.js';
import {
  binary,
  type ConstantDefinition,
  type Expression,
  type Program,
  type Routine,
  type Statement,
} from './syntax.js';
import { Cursor, isName, isPython, tokenize, type Token } from './tokens.js';

/** More of one name than this are no constant's. */
const MOST_DEFINITIONS = 16;

function routineAt({ line, guard }: Token, name?: string, parameters: Routine['parameters'] = []): Routine {
  return { name, parameters, body: [], calls: [], tables: [], changes: [], line, guard };
}

export function parse(text: string): Program {
  const python = isPython(text);
  const tokens = tokenize(text, python);
  const { code, macros } = preprocess(tokens);
  const outside = { ...routineAt(code[0]), guard: undefined };
  const program: Program = {
    routines: [outside],
    definitions: new Map(),
    mentions: new Map(),
    variables: new Set(),
    python,
    size: tokens.length,
  };
  for (const { text } of tokens) if (isName(text)) program.mentions.set(text, (program.mentions.get(text) ?? 0) + 1);
  for (const macro of macros) readMacro(macro, program);

  const cursor = new Cursor(code, python);
  const statements = new Statements(cursor, outside);
  /** The last function, with the names that it calls. */
  let last: { routine: Routine; callees: Set<string>; resumed?: boolean } | undefined;
  while (cursor.text) {
    const header = headerAt(cursor);
    if (header && !header.prototype) {
      statements.readComments(outside.body);
      const opener = cursor.token;
      const routine = routineAt(opener, cursor.peek(header.name).text, readParameters(cursor, header));
      // A return type may come before the body.
      if (cursor.text === '->') while (!/^[:{]?$/.test(cursor.text) && !cursor.token.first) cursor.next();
      statements.routine = routine;
      const delimited = python || cursor.text === '{';
      routine.body = delimited ? statements.body(opener) : statements.until(({ text }) => /^(end|\})$/.test(text));
      statements.routine = outside;
      program.routines.push(routine);
      last = python ? undefined : { routine, callees: new Set(routine.calls.map(({ name }) => name)) };
    } else if (cursor.accept('enum')) {
      readEnum(cursor, program);
    } else if (!cursor.token.first && cursor.accept('{')) {
      // The braces of a class or a namespace hold definitions like any others.
      continue;
    } else {
      const read: Statement[] = [];
      const before = outside.calls.length;
      if (cursor.text === '{' && cursor.peek(1).first) cursor.next();
      else statements.read(read);
      // Code that goes on calling what a function called is the rest of it, after a stray brace.
      const calls = outside.calls.slice(before);
      if (last && calls.some(({ name }) => last!.callees.has(name))) last.resumed = true;
      const home = last?.resumed ? last.routine : outside;
      if (home !== outside) for (const call of outside.calls.splice(before)) home.calls.push(call);
      for (const statement of read) home.body.push(statement);
      defineAll(read, program);
    }
  }
  statements.readComments(outside.body);
  for (const { changes } of program.routines.slice(1)) for (const name of changes) program.variables.add(name);
  return program;
}

function define(definition: ConstantDefinition, { definitions }: Program): void {
  const others = definitions.get(definition.name) ?? [];
  if (others.length < MOST_DEFINITIONS) definitions.set(definition.name, [...others, definition]);
}

function defineAll(statements: Statement[], program: Program): void {
  for (const statement of statements) {
    if (statement.kind === 'block') defineAll(statement.body, program);
    if (statement.kind !== 'do' || statement.expression.kind !== 'assign') continue;
    const { target, value, line } = statement.expression;
    if (target.kind === 'name') define({ name: target.name, value, line, guard: statement.guard }, program);
  }
}

function readMacro({ name: token, parameters, body }: Macro, program: Program): void {
  const { text: name, line, guard } = token;
  const isStatement = body?.restOfLine(Infinity).some(({ text }) => text === ';');
  const routine = routineAt(
    token,
    name,
    parameters?.map((name) => ({ name })),
  );
  if (body && isStatement) {
    routine.body = new Statements(body, routine).until(() => false);
  } else {
    const expressions = body && new Expressions(body);
    if (expressions) expressions.onCall = (call) => routine.calls.push(call);
    const value = expressions?.bracketed();
    if (!parameters) define({ name, value, line, guard }, program);
    if (!parameters && value?.kind === 'list') program.routines[0].tables.push({ name, value, line, guard });
    if (parameters) routine.body = [{ kind: 'exit', word: 'return', value, line }];
  }
  if (routine.body.length > 0) program.routines.push(routine);
}

function readEnum(cursor: Cursor, program: Program): void {
  for (let skipped = 0; skipped < 5 && !/^[{;]$/.test(cursor.text); skipped++) cursor.next();
  const members = cursor.text === '{' ? new Expressions(cursor).read() : undefined;
  if (members?.kind !== 'list') return;
  let base: Expression = { kind: 'number', value: 0, line: members.line };
  let step = 0;
  for (const member of members.items) {
    const { line, guard } = member;
    const target = member.kind === 'assign' ? member.target : member;
    if (member.kind === 'assign') {
      base = member.value;
      step = 0;
    }
    const value = binary('+', base, { kind: 'number', value: step++, line });
    if (target.kind === 'name') define({ name: target.name, value, line, guard }, program);
  }
}
