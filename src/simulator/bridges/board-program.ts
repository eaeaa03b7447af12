import { PythonError, type Machine } from './machine.js';

function decode(line: string): Uint8Array {
  try {
    return Uint8Array.from(atob(line.replace(/[^A-Za-z\d+/=]/g, '')), (char) => char.charCodeAt(0));
  } catch {
    throw new PythonError('ValueError: incorrect padding');
  }
}

function works(open: () => void): boolean {
  try {
    open();
    return true;
  } catch {
    return false;
  }
}

function openBus(machine: Machine, [kind, clock, data, ...rate]: Uint8Array): void {
  const hz = rate.reduce((sum, byte) => sum * 256 + byte, 0);
  machine.checkPin(clock);
  machine.checkPin(data);
  if (kind === 0 && ![1, 0].some((unit) => works(() => machine.openSpi(unit, clock, data, hz)))) {
    throw new PythonError('ValueError: no SPI unit on these pins');
  }
  if (kind > 0) (kind === 1 ? [0, 1, -1] : [-1]).some((unit) => works(() => machine.openI2c(unit, clock, data, hz)));
}

/**
 * Does what the driver's Python program does with one line, and returns its reply. The simulator has no interpreter, so
 * the tests also run the program itself on the real one.
 */
export function runPacket(machine: Machine, line: string): string {
  const packet = decode(line);
  const sum = packet.reduce((total, byte) => total + byte, 0);
  if (sum % 256 || packet[2] !== packet.length % 256) throw new PythonError('RuntimeError: damaged packet');
  for (let at = 3; at < packet.length; at += 2 + packet[at + 1]) {
    const op = packet[at];
    const bytes = packet.subarray(at + 2, at + 2 + packet[at + 1]);
    if (op === 0) {
      const acks = machine.writeTo(bytes[0], bytes.subarray(1));
      if (acks < bytes.length - 1) return `${packet[0]} ${acks < 0 ? -acks : 5}\r\n`;
    } else if (op === 1) {
      machine.writeSpi(bytes);
    } else if (op === 2) {
      machine.setPin(bytes[0], bytes[1]);
    } else if (op === 3) {
      machine.rawI2c.start();
      for (const byte of bytes) machine.rawI2c.write(byte);
      machine.rawI2c.stop();
    } else {
      openBus(machine, bytes);
    }
  }
  return `${packet[0]} 0\r\n`;
}
