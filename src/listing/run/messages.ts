// The calls that a run makes to functions that are not followed.
import { isConstantName, type Call, type Hidden } from '../parse/syntax.js';
import { mayHideSetting, type Role } from './names.js';
import type { Routines } from './routines.js';
import { isList, isUnknown, itemsOf, listOf, type Item, type List, type Unknown, type Value } from './values.js';

export type Byte = Item<number | Unknown>;

export interface Argument {
  bytes: Byte[];
  isList: boolean;
  /** The name that was passed, if it is a constant's. */
  label?: string;
}

export interface ExternalCall {
  name: string;
  /** `table` and `bare` are bytes that no call sends. */
  role: Role | 'table' | 'bare';
  args: Argument[];
  line: number;
  hidden?: Hidden;
  prose?: boolean;
}

export const mayReachChip = ({ role }: ExternalCall): boolean => role !== 'paints' && role !== 'harmless';

const DEEPEST = 4;
/** A call costs more than other steps, since it is decoded later. */
const STEPS_PER_CALL = 6;

/** A struct such as `{ opcode, { arguments }, count, delay }` gives its opcode and as many arguments as it counts. */
function withoutFields(row: Item[]): Item[] {
  const at = row.findIndex(({ value }) => isList(value));
  if (row.length > 4 || at < 1 || at > 2 || row.findLastIndex(({ value }) => isList(value)) !== at) return row;
  const args = itemsOf(row[at].value as List);
  const count = row[at === 1 ? 2 : 1]?.value;
  return typeof count === 'number' && (count & 0x1f) <= args.length ? [row[0], ...args.slice(0, count & 0x1f)] : row;
}

/** The bytes of a list as they are now, through any lists inside it. */
function flatten(list: List, spend: (steps: number) => void, isRow = false, depth = 0): Byte[] {
  spend(list.items.length);
  const items = isRow ? withoutFields(itemsOf(list)) : itemsOf(list);
  return items.flatMap((item) => {
    if (!isList(item.value)) return item as Byte;
    return depth < DEEPEST ? flatten(item.value, spend, true, depth + 1) : { ...item, value: { text: '…' } };
  });
}

export class Recorder {
  readonly messages: ExternalCall[] = [];
  /** Inside a helper that takes arguments, the line that called it. */
  callerLine: number | undefined;
  /** The branch that is running, if it was taken on a guess. */
  arm: object | undefined;
  /** Tables that have been sent whole, because a loop over them could not be followed. */
  readonly #sentWhole = new Set<Item[]>();
  readonly #routines: Routines;
  readonly #spend: (steps: number) => void;

  constructor(routines: Routines, spend: (steps: number) => void) {
    this.#routines = routines;
    this.#spend = spend;
  }

  call(call: Call, values: Value[], hidden?: Hidden): void {
    const { name, prose } = call;
    this.#spend(STEPS_PER_CALL);
    const line = this.callerLine ?? call.line;
    const role = this.#roleOf(name, values);
    const table = values.find((value) => isUnknown(value) && value.from);
    if (isUnknown(table) && !/^(paints|harmless)$/.test(role)) {
      if (this.#sentWhole.has(table.from!.items)) return;
      this.#sentWhole.add(table.from!.items);
      return this.table(`${name}'s table`, 'table', listOf([{ value: table.from!, line }]), line);
    }
    const args = call.args.map((arg, i) => {
      const label = arg.kind === 'name' && isConstantName(arg.name) ? arg.name : undefined;
      return { ...this.#argument(values[i], this.callerLine ?? arg.line), label };
    });
    this.messages.push({ name, role, args, line, hidden, prose });
  }

  table(name: string, role: 'table' | 'bare', bytes: Value, line: number): void {
    this.messages.push({ name, role, args: [this.#argument(bytes, line)], line });
  }

  /** A function with a harmless name may still set a register, if the call passes it bytes. */
  #roleOf(name: string, values: Value[]): Role {
    const role = this.#routines.roleOf(name);
    if (role !== 'harmless') return role;
    if (/init|begin|config/i.test(name) && values.some((value) => isList(value) && value.items.length > 1))
      return 'other';
    return mayHideSetting(name) && values.some((value) => typeof value === 'number') ? 'setting' : role;
  }

  #argument(value: Value, line: number): Argument {
    const bytes = isList(value) ? flatten(value, this.#spend) : [{ value, line }];
    return { bytes: bytes.map((byte) => ({ ...byte, arm: byte.arm ?? this.arm })), isList: isList(value) };
  }
}
