// An Arduino Uno that runs a real sketch on avr8js, with the methods of a SerialPort. Opening the port resets it.
import * as avr from 'avr8js';
import { at, time } from './time.js';

const HZ = 16e6,
  CYCLE_NS = 1e9 / HZ,
  USB_HOP_NS = 1e6;

export class Uno {
  readable = null;
  writable = null;
  connected = true;
  /** False makes it like a Leonardo, which opening leaves running. */
  restarts = true;

  /** `hex` is the sketch as Intel HEX text. `panel` has start(), stop(), byte(value) that says whether it was acknowledged, and status(). */
  constructor({ hex, panel }) {
    this.panel = panel;
    this.flash = new Uint8Array(32768).fill(255);
    for (const line of hex.split(/\r?\n/).filter((line) => line.slice(7, 9) === '00'))
      this.flash.set(
        Buffer.from(line.substr(9, 2 * parseInt(line.substr(1, 2), 16)), 'hex'),
        parseInt(line.substr(3, 4), 16),
      );
  }

  getInfo() {
    return { usbVendorId: 0x2341, usbProductId: this.restarts ? 0x0043 : 0x8036 };
  }
  async setSignals() {}
  async close() {
    this.receiver = this.readable = this.writable = null;
  }
  async open({ baudRate }) {
    if (this.readable) throw new DOMException('The port is already open.', 'InvalidStateError');
    this.baudRate = baudRate;
    if (this.restarts) this.#restart();
    this.readable = new ReadableStream({
      start: (receiver) => (this.receiver = receiver),
      cancel: () => (this.receiver = null),
    });
    this.writable = new WritableStream({
      write: (bytes) => {
        const copy = [...bytes];
        at(time.ns + USB_HOP_NS, () => this.queue.push(...copy));
      },
    });
  }

  #restart() {
    const cpu = new avr.CPU(new Uint16Array(this.flash.buffer), 2048),
      { panel } = this,
      queue = [];
    for (const config of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) new avr.AVRTimer(cpu, config);
    new avr.AVRADC(cpu, avr.adcConfig);
    const ports = [avr.portBConfig, avr.portCConfig, avr.portDConfig].map((config) => new avr.AVRIOPort(cpu, config));
    const usart = new avr.AVRUSART(cpu, avr.usart0Config, HZ),
      twi = new avr.AVRTWI(cpu, avr.twiConfig, HZ);
    Object.assign(this, { cpu, ports, usart, queue, startNs: time.ns, nextByte: 0 });
    this.onPorts?.(ports);
    // Entering this interrupt does not clear its flag on the chip. In avr8js it does, which leaves an older Arduino core mute.
    usart.UDRE.constant = true;
    const after = (bits, action) => cpu.addClockEvent(action, Math.round((bits * HZ) / twi.sclFrequency));
    twi.eventHandler = {
      start: () => after(1, () => (panel.start(), twi.completeStart())),
      stop: () => after(1, () => (panel.stop(), twi.completeStop())),
      connectToSlave: (address, write) => after(9, () => twi.completeConnect(panel.byte((address << 1) | !write))),
      writeByte: (value) => after(9, () => twi.completeWrite(panel.byte(value))),
      readByte: () => after(9, () => twi.completeRead(panel.status())),
    };
    usart.onByteTransmit = (value) => {
      const { receiver } = this;
      if (receiver && this.#inTune())
        at(
          this.startNs + cpu.cycles * CYCLE_NS + USB_HOP_NS,
          () => receiver === this.receiver && receiver.enqueue(Uint8Array.of(value)),
        );
    };
    time.chip = this;
  }

  advance(untilNs) {
    const { cpu, queue } = this,
      end = (untilNs - this.startNs) / CYCLE_NS;
    while (cpu.cycles < end && !time.interrupted) {
      for (let i = 0; i < 20; i++) (avr.avrInstruction(cpu), cpu.tick());
      if (!queue.length || cpu.cycles < this.nextByte) continue;
      const value = queue.shift();
      if (this.#inTune()) this.usart.writeByte(value, true);
      this.nextByte = Math.max(this.nextByte, cpu.cycles - 100) + (HZ * 10) / this.baudRate;
    }
    time.ns = Math.max(time.ns, this.startNs + cpu.cycles * CYCLE_NS);
  }

  #inTune() {
    return Math.abs(this.usart.baudRate / this.baudRate - 1) < 0.04;
  }
}
