// MicroPython's raw REPL, used as mpremote uses it.
import { bridgeError, OledError, problem } from '../../errors.js';
import { attempt } from '../../time.js';
import type { SerialPipe } from '../serial-pipe.js';
import { GREETING, PROGRAM } from './program.js';

const Key = { rawRepl: '\x01', friendlyRepl: '\x02', interrupt: '\x03', run: '\x04' } as const;
const RAW_BANNER = 'raw REPL; CTRL-B to exit\r\n>';
/** Opening the port can reset an ESP32, which is deaf until it has booted. */
const BOOT_MS = 4000;
/** With its quoting, a piece still fits the smallest input buffer. */
const PIECE = 200;

/** Whether the text came in time. Boot text at another baud rate can raise line errors, which are no failure here. */
function sees(pipe: SerialPipe, text: string, ms: number): Promise<boolean> {
  return pipe.until(text, ms).then(
    () => true,
    (error: unknown) => {
      if (error instanceof OledError && error.code === 'unplugged') throw error;
      return false;
    },
  );
}

/** Stops whatever runs: `main.py`, or this library's program from before a page reload. */
async function enterRawRepl(pipe: SerialPipe): Promise<void> {
  for (const end = performance.now() + BOOT_MS; performance.now() < end;) {
    await pipe.write(`\r${Key.interrupt}${Key.interrupt}`);
    await pipe.drain(30, 200);
    await pipe.write(`\r${Key.rawRepl}`);
    if (await sees(pipe, RAW_BANNER, 300)) return void (await pipe.drain(20, 200));
    await pipe.drain(10, 50);
  }
  throw problem(
    'wrong-device',
    'No MicroPython prompt answered on this port.',
    "Check that the board runs MicroPython and that this is its port, then press the board's reset button.",
  );
}

/** Some Pico firmware sits on a write whose length is a multiple of 64. */
const submit = (pipe: SerialPipe, code: string): Promise<void> =>
  pipe.write(code + (code.length % 64 === 63 ? ' ' : '') + Key.run);

/** Loads and starts the program. Resolves with the board's platform and version, such as `['rp2', '1', '24']`. */
export async function startProgram(pipe: SerialPipe): Promise<string[]> {
  await enterRawRepl(pipe);
  // A soft reset frees the pins and timers of main.py, and does not run it again. It does run boot.py, which may block.
  await pipe.write(Key.run);
  if (await sees(pipe, RAW_BANNER, 1500)) await pipe.drain(20, 200);
  else await enterRawRepl(pipe);

  // The plain raw REPL has no flow control, so each piece waits for its prompt.
  for (let at = 0; at < PROGRAM.length; at += PIECE) {
    await submit(pipe, `_s${at ? '+' : ''}=${JSON.stringify(PROGRAM.slice(at, at + PIECE))}`);
    const reply = await pipe.until(`${Key.run}>`);
    if (!reply.endsWith(`OK${Key.run}${Key.run}>`)) throw bridgeError('The board did not take the program.');
  }
  await submit(pipe, 'exec(_s)');
  const line = await pipe.until('\n');
  if (!line.includes(GREETING)) throw await programError(pipe, line);
  return line
    .slice(line.indexOf(GREETING) + GREETING.length)
    .trim()
    .split(' ');
}

/** Explains output that is no reply: a traceback, a boot message or noise. */
export async function programError(pipe: SerialPipe, start: string): Promise<OledError> {
  const text = start + (await pipe.drain(30, 200));
  const [exception] = /\w+Error: [ -~]{1,100}/.exec(text) ?? [];
  if (exception && /^ValueError.*(pin|S[CD][LAK]|MOSI)/i.test(exception)) {
    return problem('bad-option', `The board refused a pin (${exception}).`, 'Set board or pins to suit this board.');
  }
  return bridgeError(
    `The program on the board stopped${exception ? ` (${exception})` : ''}. The board may have restarted.`,
  );
}

/** Leaves the board at its normal prompt, for other tools. */
export async function stopProgram(pipe: SerialPipe): Promise<void> {
  await attempt(async () => {
    await pipe.write(`\r${Key.interrupt}`);
    // Some firmware empties its input on Ctrl-C, so the next key waits.
    await pipe.drain(20, 100);
    await pipe.write(`\r${Key.friendlyRepl}`);
    await pipe.drain(20, 100);
  });
}
