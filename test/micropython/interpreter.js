// A worker that runs the real MicroPython interpreter. Its input and its pins are synchronous calls to the main thread.
import { readFileSync } from 'node:fs';
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { loadMicroPython } from '@micropython/micropython-webassembly-pyscript/micropython.mjs';

const INTERRUPT = 3;
const { bell, answers, spec } = workerData;
let output = [];
let input = [];

function ask(call) {
  Atomics.store(bell, 0, 0);
  parentPort.postMessage({ call, output });
  output = [];
  Atomics.wait(bell, 0, 0);
  return receiveMessageOnPort(answers).message;
}

function nextByte() {
  if (input.length === 0) input = ask('read');
  return input.shift();
}

const print = (bytes) => output.push(...bytes);
const python = await loadMicroPython({
  linebuffer: false,
  stdout: print,
  stderr: print,
  stdin() {
    const byte = nextByte();
    // A board's serial driver turns Ctrl-C into an exception. This build leaves that to its host.
    if (byte === INTERRUPT) python._module._mp_sched_keyboard_interrupt();
    return byte === INTERRUPT ? null : byte;
  },
});
for (const name of ['machine.py', 'circuit.py', 'pretend.py'])
  python.FS.writeFile(`/${name}`, readFileSync(new URL(name, import.meta.url)));
python.registerJsModule('_board', { call: ask, spec: JSON.stringify(spec) });
python.runPython('import pretend');
python.replInit();
for (;;) {
  // A result other than 0 asks for a soft reset.
  if (python.replProcessChar(nextByte())) python.replInit();
}
