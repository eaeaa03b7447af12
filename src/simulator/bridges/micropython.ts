import type { Bench } from '../bench.js';
import type { SerialModel } from '../host/serial-port.js';
import { runPacket } from './board-program.js';
import { PythonError, type Machine } from './machine.js';

const BANNER = 'MicroPython v1.24.1 on a simulated board\r\nType "help()" for more information.\r\n>>> ';
const RAW_BANNER = 'raw REPL; CTRL-B to exit\r\n>';
const BOOT_TEXT = '\xfe\x80ets Jul 29 2019 12:21:46\r\n\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\n';
const BOOT_MS = 400;
const RING = 260;

const traceback = (last: string): string =>
  `Traceback (most recent call last):\r\n  File "<stdin>", line 1, in <module>\r\n${last}\r\n`;

/** A MicroPython board whose `main.py` runs until it is interrupted. */
export class MicroPythonBoard implements SerialModel {
  readonly vendorId: number;
  readonly productId: number;
  readonly baudRate: number | undefined;
  readonly output: number[] = [];
  flush = (): void => {};
  state: 'main' | 'friendly' | 'raw' | 'program' = 'main';
  readonly #bench: Bench;
  readonly #machine: Machine;
  #deafUntil = 0;
  #line = '';
  #source = '';

  constructor(bench: Bench, machine: Machine, [vendorId, productId]: readonly number[], behindUart: boolean) {
    this.#bench = bench;
    this.#machine = machine;
    this.vendorId = vendorId;
    this.productId = productId;
    this.baudRate = behindUart ? 115_200 : undefined;
  }

  restart(): void {
    this.#machine.reset();
    this.state = 'main';
    this.#line = this.#source = '';
    this.#deafUntil = performance.now() + BOOT_MS;
    if (this.#machine.platform === 'esp32') this.#print(BOOT_TEXT);
    this.flush();
  }

  /** DTR and RTS reset a board with an auto-reset circuit. */
  opened(): void {
    if (this.baudRate) this.restart();
  }

  interrupt(): void {
    this.state = 'program';
    this.#line = 'AQIDBAUGBwgJ';
  }

  receive(bytes: Uint8Array, arrive: () => boolean): void {
    if (this.#machine.platform === 'rp2' && bytes.length % 64 === 0) {
      this.#bench.report('multiple-of-64', 'Some Pico firmware stalls on a write whose length is a multiple of 64.');
    }
    // The worst case: a whole write arrives before the interpreter reads any of it. Only the Pico pushes back.
    const kept = this.#machine.platform === 'rp2' ? bytes : bytes.subarray(0, RING);
    if (kept.length < bytes.length)
      this.#bench.report('input-overflow', `The board's ${RING}-byte input buffer dropped bytes.`);
    for (const byte of kept) if (arrive() && performance.now() >= this.#deafUntil) this.#key(String.fromCharCode(byte));
    if (this.state === 'main' && performance.now() >= this.#deafUntil) this.#print('sensor: 21.5 C\r\n');
  }

  #print(text: string): void {
    for (const char of text) this.output.push(char.charCodeAt(0));
  }

  #enter(state: MicroPythonBoard['state'], text: string): void {
    this.state = state;
    this.#line = '';
    this.#print(text);
  }

  #key(key: string): void {
    if (this.state === 'main') {
      if (key === '\x03') this.#enter('friendly', traceback('KeyboardInterrupt: ') + BANNER);
    } else if (this.state === 'program') {
      if (key === '\x03') this.#crash('KeyboardInterrupt: ');
      else if (key === '\n') this.#packet();
      else this.#line += key;
    } else if (key === '\x01') this.#enter('raw', `\r\n${RAW_BANNER}`);
    else if (key === '\x02') this.#enter('friendly', `\r\n${BANNER}`);
    else if (this.state === 'friendly') this.#print(key === '\x03' || key === '\r' ? '\r\n>>> ' : key);
    else if (key === '\x03') this.#line = '';
    else if (key === '\x04') this.#execute(this.#line.trim());
    else this.#line += key;
  }

  #crash(exception: string): void {
    this.#enter('raw', `\x04${traceback(exception)}\x04>`);
  }

  #packet(): void {
    try {
      this.#enter('program', runPacket(this.#machine, this.#line));
    } catch (error) {
      if (!(error instanceof PythonError)) throw error;
      this.#crash(error.message);
    }
  }

  /** Understands only what loads the driver's program. */
  #execute(code: string): void {
    this.#print('OK');
    const [, append, literal] = /^_s(\+?)=("(?:[ !#-[\]-~]|\\[n"\\])*")$/.exec(code) ?? [];
    if (code === '') {
      this.#machine.reset();
      this.#source = '';
      this.#enter('raw', `\r\nMPY: soft reboot\r\n${RAW_BANNER}`);
    } else if (literal) {
      this.#source = (append ? this.#source : '') + (JSON.parse(literal) as string);
      this.#enter('raw', '\x04\x04>');
    } else if (code === 'exec(_s)' && /^def _oled[^]*'oled-panel 1 '[^]*\n_oled\(\)\n$/.test(this.#source)) {
      this.#enter('program', `oled-panel 1 ${this.#machine.platform} 1 24\r\n`);
    } else {
      this.#crash('SyntaxError: invalid syntax');
    }
  }
}
