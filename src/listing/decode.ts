// Groups bytes into a chip's commands, and says where they do not fit.
import { CHIPS, type ChipId } from '../controllers/chips.js';
import { hex } from '../text.js';
import { withoutCounts } from './framing.js';
import { allows, opcodesOf, relativeWith } from './opcodes.js';
import type { ListedCommand, ListingWarning, Write } from './types.js';

/** A command, or a lone warning, in the order of the text. */
export interface DecodedEntry {
  command?: ListedCommand;
  /** The value in the opcode's low bits, or else the arguments. Undefined if any is missing. */
  values?: number[];
  warnings: ListingWarning[];
  /** The guessed branch that any of its bytes is in. */
  arm?: object;
  /** The undefined name that stands in place of its opcode. */
  missing?: string;
}

const isByte = (value: number | undefined): value is number => value !== undefined && value >= 0 && value <= 0xff;

/** More bytes than this on a line are several commands. */
const LONGEST_LINE = 6;

export function decode(given: Write[], chip: ChipId): DecodedEntry[] {
  const writes = withoutCounts(given, chip);
  const table = opcodesOf(chip);
  const label = chip.toUpperCase();
  const strict = CHIPS[chip].argumentsAreData && writes.some(({ kind }) => kind === 'data');
  const steps: DecodedEntry[] = [];
  const warn = (code: ListingWarning['code'], line: number, message: string): void =>
    void steps.push({ warnings: [{ code, line, message }] });
  let at = 0;

  const isHalfColumn = (write: Write | undefined): boolean =>
    /^column(Low|High)$/.test(table[write?.value ?? -1]?.name ?? '');

  /** Whether the byte after a hidden opcode makes sense only as its argument. */
  function leavesOrphan({ value }: Write): boolean {
    const next = writes[at + 1];
    const after = writes[at + 2];
    if (!table[value!]?.args || !next || next.hidden || !isByte(next.value)) return false;
    return strict ? next.kind === 'data' : !table[next.value] || (isHalfColumn(next) && !isHalfColumn(after));
  }

  function noteAssumption({ assumed, line }: Write, step: DecodedEntry): void {
    const message = `The text does not say so, but this takes it that ${assumed}.`;
    if (assumed) step.warnings.push({ code: 'assumed-value', line, message });
  }

  /** The next write. One that is inside a comment is skipped, unless `needed` says that a command is incomplete without it. */
  function peek(needed: (write: Write) => boolean): Write | undefined {
    for (; writes[at]?.hidden; at++) {
      const write = writes[at];
      if (!isByte(write.value)) continue;
      const used = write.hidden === 'joined' || (write.hidden === 'last' && needed(write)) || leavesOrphan(write);
      const outcome = used ? 'The listing makes no sense without it, so it is used.' : 'It is left out.';
      warn('swallowed-call', write.line, `A comment hides the call that sends ${hex(write.value)}. ${outcome}`);
      if (used) return (writes[at] = { ...write, hidden: undefined });
    }
    return writes[at];
  }

  /** Whether the next write is a command instead of the argument that is due. */
  function startsAnother({ value, kind }: Write, name: string, first: boolean, alone = false): boolean {
    if (kind === 'opcode' || kind === 'argument' || kind === 'unread') return kind !== 'argument';
    if (strict && kind !== 'either') return kind === 'command';
    if (!isByte(value) || !first || !table[value]) return false;
    const after = writes[at + 1]?.value;
    // Any byte can be a contrast, so the sign is that the byte after it fits only as its argument.
    return (
      !allows(chip, name, value) || (alone && table[value].args > 0 && isByte(after) && !table[after] && after < 0x80)
    );
  }

  function readCommand(write: Write): void {
    const { line, arm } = write;
    const opcode = write.value!;
    const { name, args, value } = table[opcode]!;
    const command = { line, name, bytes: [opcode] };
    const step: DecodedEntry = { command, warnings: [], arm };
    const note = (code: ListingWarning['code'], message: string): void =>
      void step.warnings.push({ code, line, message: `${hex(opcode)} (${name}) ${message}` });
    steps.push(step);
    noteAssumption(write, step);
    while (command.bytes.length <= args) {
      const next = peek(() => true);
      if (!next || startsAnother(next, name, command.bytes.length === 1, args === 1))
        return note(
          'missing-argument',
          `needs ${args} argument${args > 1 ? 's' : ''}, and has ${command.bytes.length - 1}. It is left out.`,
        );
      at++;
      if (!isByte(next.value)) {
        for (
          let left = args - command.bytes.length;
          left > 0 && writes[at] && !startsAnother(writes[at], name, false);
          left--
        )
          at++;
        const cause = next.missing
          ? `needs ${next.missing}, which the text does not define`
          : 'has an argument that is not a plain byte';
        return note('unreadable-call', `${cause}. It is left out.`);
      }
      noteAssumption(next, step);
      step.arm ??= next.arm;
      command.bytes.push(next.value);
    }
    if (args > 0 && !allows(chip, name, command.bytes[1]))
      return note('bad-argument', `cannot take ${hex(command.bytes[1])} on the ${label}. It is left out.`);
    step.values = args > 0 ? command.bytes.slice(1) : [value];
  }

  function readUnknown({ value, line }: Write): void {
    const opcode = value!;
    const relative = relativeWith(chip, opcode);
    const theirs = relative && opcodesOf(relative)[opcode]!;
    const bytes = [opcode];
    // How many arguments it takes is only a guess, so it stops at what reads as one of this chip's commands.
    const startsCommand = (value: number): boolean =>
      value >= 0x80 && Boolean(table[value]?.args) && (writes[at + 1]?.value ?? 0xff) < 0x80;
    const isArgument = ({ kind, value, hidden }: Write): boolean =>
      !hidden &&
      isByte(value) &&
      kind !== 'opcode' &&
      (kind === 'argument' ||
        (strict ? kind === 'data' : bytes.length <= (theirs?.args ?? 0) && !startsCommand(value)));
    while (writes[at] && isArgument(writes[at]) && bytes.length < 64) bytes.push(writes[at++].value!);
    const origin = theirs ? ` It is the ${relative.toUpperCase()}'s ${theirs.name}.` : '';
    const message = `The ${label} has no command ${hex(opcode)}.${origin} It is left out.`;
    steps.push({ command: { line, name: undefined, bytes }, warnings: [{ code: 'unknown-opcode', line, message }] });
  }

  /** Steps over what may be the arguments of an opcode that cannot be read, so that they are not taken for commands. */
  function skipUnreadable({ kind, line, source, missing, call }: Write): void {
    const name = source.slice(0, 60);
    const cause = missing
      ? `${missing.slice(0, 60)} is not defined in this text`
      : kind === 'unread'
        ? `What ${name} sends cannot be told from this text`
        : `What ${name || 'this line'} sends is not a plain byte in this text`;
    const remedy = kind === 'unread' || missing ? ' Paste its definition too, if it matters.' : '';
    steps.push({
      missing,
      warnings: [{ code: 'unreadable-call', line, message: `${cause}. It is left out.${remedy}` }],
    });
    if (kind === 'unread') return;
    const ahead = writes.slice(at, at + LONGEST_LINE + 1);
    const short = (same: (write: Write) => boolean): number => ahead.findIndex((write) => !same(write));
    const together =
      ahead.length <= LONGEST_LINE && ahead.every((write) => write.line === line)
        ? ahead.length
        : short((write) => write.line === line && (write.call === call || !strict));
    const end = at + together;
    const belongs = ({ kind, value, hidden }: Write): boolean =>
      !hidden &&
      kind !== 'opcode' &&
      kind !== 'unread' &&
      (/^(argument|data)$/.test(kind) || (!strict && isByte(value) && (at < end || value < 0x80)));
    while (writes[at] && belongs(writes[at])) at++;
  }

  let previous: ListedCommand | undefined;
  for (let write; (write = peek(({ value, kind }) => kind !== 'data' && Boolean(table[value!]?.args)));) {
    const { value, kind, line } = write;
    const first = steps.length;
    at++;
    const pixels = (kind === 'data' && !strict) || (/^(data|argument)$/.test(kind) && previous?.name === 'writeRam');
    if (pixels) continue;
    if (!isByte(value)) {
      skipUnreadable(write);
    } else if (
      kind === 'data' ||
      kind === 'argument' ||
      (!table[value] && !strict && kind !== 'opcode' && value < 0x80 && !relativeWith(chip, value))
    ) {
      const before = previous?.name ? ` after ${hex(previous.bytes[0])} (${previous.name}), which is complete` : '';
      warn('stray-argument', line, `There is a stray ${hex(value)}${before}. It is left out.`);
    } else {
      (table[value] ? readCommand : readUnknown)(write);
      previous = steps[first].command;
    }
  }
  return markLoneColumns(steps);
}

/** Half of a column address is usually the argument of a command that went missing. */
function markLoneColumns(steps: DecodedEntry[]): DecodedEntry[] {
  const commands = steps.filter(({ command }) => command);
  const isHalf = (step: DecodedEntry | undefined): boolean => /^column(Low|High)$/.test(step?.command!.name ?? '');
  for (let i = 0; i < commands.length; i++) {
    const step = commands[i];
    const { name, line, bytes } = step.command!;
    if (!isHalf(step)) continue;
    if (isHalf(commands[i + 1]) && commands[i + 1].command!.name !== name) {
      i++;
      continue;
    }
    const message = `${hex(bytes[0])} on its own sets half of a column address. It may be a stray argument, and is left out.`;
    step.warnings.push({ code: 'stray-argument', line, message });
    step.values = undefined;
  }
  return steps;
}
