// Groups bytes into a chip's commands, and says where they do not fit.
import { CHIPS, type ChipId } from '../../controllers/chips.js';
import { hex } from '../../text.js';
import { allows, opcodesOf, relativeWith } from './opcodes.js';
import type { ListedCommand, ListingWarning, Write } from './types.js';

/** A command, or a lone warning, in the order of the text. */
export interface Step {
  command?: ListedCommand;
  /** The value in the opcode's low bits, or else the arguments. Undefined if any is missing. */
  values?: number[];
  warnings: ListingWarning[];
}

const isByte = (value: number | undefined): value is number => value !== undefined && value >= 0 && value <= 0xff;

/** Drops the counts from an array in which one follows each opcode, as Adafruit's libraries write them. */
function withoutCounts(writes: Write[], chip: ChipId): Write[] {
  const plain: Write[] = [];
  for (let at = 0; at < writes.length;) {
    if (at === writes.length - 1 && writes[at].value === 0) break;
    const args = opcodesOf(chip)[writes[at].value ?? -1]?.args;
    if (args === undefined || writes[at].kind !== 'either' || writes[at + 1]?.value !== args) return writes;
    plain.push(writes[at], ...writes.slice(at + 2, (at += 2 + args)));
  }
  return plain;
}

export function decode(given: Write[], chip: ChipId): Step[] {
  const writes = withoutCounts(given, chip);
  const table = opcodesOf(chip);
  const label = chip.toUpperCase();
  const strict = CHIPS[chip].argumentsAreData && writes.some(({ kind }) => kind === 'data');
  const steps: Step[] = [];
  const warn = (code: ListingWarning['code'], line: number, message: string): void =>
    void steps.push({ warnings: [{ code, line, message }] });
  let at = 0;

  /** The next write that counts. One in a comment does if `needed` says that a command is incomplete without it. */
  function peek(needed: (write: Write) => boolean): Write | undefined {
    for (; writes[at]?.hidden; at++) {
      const write = writes[at];
      if (!isByte(write.value)) continue;
      const used = write.hidden === 'joined' || (write.hidden === 'last' && needed(write));
      const outcome = used ? 'The listing makes no sense without it, so it is used.' : 'It is left out.';
      warn('swallowed-call', write.line, `A comment hides the call that sends ${hex(write.value)}. ${outcome}`);
      if (used) return (writes[at] = { ...write, hidden: undefined });
    }
    return writes[at];
  }

  /** Whether the next write is a command instead of the argument that is due. */
  function startsAnother({ value, kind }: Write, name: string, first: boolean): boolean {
    if (strict && kind !== 'either') return kind === 'command';
    if (!isByte(value) || !first || !table[value]) return false;
    const after = writes[at + 1]?.value;
    // Any byte can be a contrast, so the sign is that the byte after it fits only as its argument.
    return !allows(chip, name, value) || (table[value].args > 0 && isByte(after) && !table[after] && after < 0x80);
  }

  function readCommand(opcode: number, line: number): void {
    const { name, args, value } = table[opcode]!;
    const command = { line, name, bytes: [opcode] };
    const step: Step = { command, warnings: [] };
    const note = (code: ListingWarning['code'], message: string): void =>
      void step.warnings.push({ code, line, message: `${hex(opcode)} (${name}) ${message}` });
    steps.push(step);
    while (command.bytes.length <= args) {
      const next = peek(() => true);
      if (!next || startsAnother(next, name, command.bytes.length === 1))
        return note(
          'missing-argument',
          `needs ${args} argument${args > 1 ? 's' : ''}, and has ${command.bytes.length - 1}. It is left out.`,
        );
      at++;
      if (!isByte(next.value)) {
        at += args - command.bytes.length;
        return note('unreadable-call', 'has an argument that is not a plain byte. It is left out.');
      }
      command.bytes.push(next.value);
    }
    if (args > 0 && !allows(chip, name, command.bytes[1]))
      return note('bad-argument', `cannot take ${hex(command.bytes[1])} on the ${label}. It is left out.`);
    step.values = args > 0 ? command.bytes.slice(1) : [value];
  }

  function readUnknown(opcode: number, line: number): void {
    const relative = relativeWith(chip, opcode);
    const theirs = relative && opcodesOf(relative)[opcode]!;
    const bytes = [opcode];
    const isArgument = ({ kind, value, hidden }: Write): boolean =>
      !hidden && isByte(value) && (strict ? kind === 'data' : bytes.length <= (theirs?.args ?? 0));
    while (writes[at] && isArgument(writes[at]) && bytes.length < 64) bytes.push(writes[at++].value!);
    const origin = theirs ? ` It is the ${relative.toUpperCase()}'s ${theirs.name}.` : '';
    const message = `The ${label} has no command ${hex(opcode)}.${origin} It is left out.`;
    steps.push({ command: { line, name: undefined, bytes }, warnings: [{ code: 'unknown-opcode', line, message }] });
  }

  let previous: ListedCommand | undefined;
  for (let write; (write = peek(({ value, kind }) => kind !== 'data' && Boolean(table[value!]?.args)));) {
    const { value, kind, line, source } = write;
    const first = steps.length;
    at++;
    const pixels = kind === 'data' && (!strict || previous?.name === 'writeRam');
    if (pixels) continue;
    if (!isByte(value)) {
      warn(
        'unreadable-call',
        line,
        `What ${source?.slice(0, 60)} sends is not a plain byte in this text. It is left out.`,
      );
    } else if (kind === 'data' || (!table[value] && !strict && value < 0x80 && !relativeWith(chip, value))) {
      const before = previous?.name ? ` after ${hex(previous.bytes[0])} (${previous.name}), which is complete` : '';
      warn('stray-argument', line, `There is a stray ${hex(value)}${before}. It is left out.`);
    } else {
      (table[value] ? readCommand : readUnknown)(value, line);
      previous = steps[first].command;
    }
  }
  return markLoneColumns(steps);
}

/** Half of a column address is usually the argument of a command that went missing. */
function markLoneColumns(steps: Step[]): Step[] {
  const commands = steps.filter(({ command }) => command);
  const isHalf = (step: Step | undefined): boolean => /^column(Low|High)$/.test(step?.command!.name ?? '');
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
