// A chip's commands, typed so that a misspelt name or a wrong number of values does not compile.

export interface Command<Count extends number = number> {
  opcode: number;
  /** How many values it takes. */
  count: Count;
  /** Its one value is added to the opcode, and is less than this. */
  span?: number;
}

export type Commands = Record<string, Command>;

/** A command whose values follow it as arguments. */
export const op = <Count extends number = 0>(opcode: number, count = 0 as Count): Command<NoInfer<Count>> => ({
  opcode,
  count,
});

/** A command that carries its value in its low bits. */
export const ranged = (opcode: number, span: number): Command<1> => ({ opcode, count: 1, span });

/** A relative's commands, less some that this chip lacks. */
export const without = <C extends Commands, Name extends keyof C>(commands: C, ...names: Name[]): Omit<C, Name> =>
  Object.fromEntries(Object.entries(commands).filter(([name]) => !names.includes(name as Name))) as Omit<C, Name>;

/** A list of exactly `Count` numbers. */
export type Values<Count extends number, List extends number[] = []> = number extends Count
  ? number[]
  : List['length'] extends Count
    ? List
    : Values<Count, [...List, number]>;

/** Sends one of the commands in `C`, by name. */
export type Send<C extends Commands> = (
  ...call: { [Name in keyof C & string]: [name: Name, ...values: Values<C[Name]['count']>] }[keyof C & string]
) => void;

/** What every chip has. `nop` is any command of one byte that changes nothing. */
export type CoreCommands = Record<'displayOn' | 'displayOff' | 'normal' | 'inverse' | 'nop', Command<0>>;
