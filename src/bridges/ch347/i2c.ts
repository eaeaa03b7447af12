import type { Cost } from '../../buses/bus.js';
import { Bytes } from '../../buses/bytes.js';
import { costOnI2c, readAddressByte, frameI2c, noAnswer, RESERVED_ADDRESS, refuseIgnoreAck } from '../../buses/i2c.js';
import { Parts, type Runs } from '../../buses/runs.js';
import { busStuck } from '../../errors.js';
import type { WriteTarget } from '../bridge.js';
import { I2c, I2C_RATES } from '../wch.js';
import { Command, ENABLE, outOfStep, PACKET, ROUND_TRIP_US, type Ch347 } from './chip.js';

const ACK = 0x01;
const NAK = 0x00;
const LONGEST_WRITE = 63;
/** WCH's Linux driver never fills the last two bytes of a USB packet, so a fuller one is not known to work. */
const LONGEST_PACKET = PACKET - 2;
/** A START, a count and an address before the bytes, and a STOP and the end code after. */
const MOST_FRAMING = 5;
const FRAMING = { inline: false, limit: Infinity };

export class Ch347I2c {
  readonly #chip: Ch347;
  readonly #packet = new Bytes();
  readonly #parts = new Parts();
  /** How many ACK bytes the chip will send for the packet that is being built. */
  #acksDue = 0;
  #hz = 0;

  constructor(chip: Ch347) {
    this.#chip = chip;
  }

  get cost(): Cost {
    return costOnI2c(
      FRAMING,
      (length) =>
        ((length + MOST_FRAMING) * ROUND_TRIP_US) / LONGEST_PACKET + ((length + 1) * 9 + 2) * (1e6 / this.#hz),
    );
  }

  async begin(hz: number): Promise<void> {
    this.#hz = hz;
    if (this.#chip.modelF) await this.#chip.tell(Command.enablePins, Uint8Array.of(0, 0, ENABLE, ENABLE, 0, 0, 0, 0));
    await this.#send(I2c.speed + I2C_RATES.indexOf(hz));
  }

  async write(runs: Runs, { address, ignoreAck }: WriteTarget): Promise<number> {
    if (ignoreAck && this.#chip.modelF) refuseIgnoreAck('The CH347F');
    const packet = this.#packet;
    const parts = this.#parts;
    const count = frameI2c(runs, FRAMING, parts);
    const flush = async (checked: number): Promise<boolean[]> => {
      const acks = await this.#exchange();
      return ignoreAck || !acks.slice(0, checked).includes(false) ? acks : this.#giveUp(address);
    };
    this.#begin();
    for (let part = 0; part < parts.count; part++) {
      const end = parts.end(part);
      for (let at = parts.start(part), head = 1; at < end; head = 0) {
        if (packet.length + MOST_FRAMING >= LONGEST_PACKET) await flush(this.#acksDue);
        const length = Math.min(LONGEST_WRITE - head, end - at, LONGEST_PACKET - MOST_FRAMING - packet.length);
        if (head) packet.push(I2c.start, I2c.write + length + 1, address << 1);
        else packet.byte(I2c.write + length);
        packet.copy(parts.buffer, at, (at += length));
        if (at === end) packet.byte(I2c.stop);
        this.#acksDue += head + length;
      }
    }
    // A shorted SDA acknowledges everything. This chip cannot read the line, so we call an address that nothing should answer.
    if (packet.length + MOST_FRAMING > LONGEST_PACKET) await flush(this.#acksDue);
    packet.push(I2c.start, I2c.write + 1, RESERVED_ADDRESS << 1, I2c.stop);
    const acks = await flush(this.#acksDue++);
    if (acks.at(-1)) throw busStuck();
    if (this.#chip.modelF) await this.#send(I2c.stop);
    return count;
  }

  /** The reply is the address's ACK and then the byte. */
  async read(address: number): Promise<number> {
    const { pipe } = this.#chip;
    const packet = [I2c.stream, I2c.start, I2c.write + 1, readAddressByte(address), I2c.readLast, I2c.stop, I2c.end];
    const [, reply] = await pipe.finish([pipe.write(Uint8Array.from(packet)), pipe.read(PACKET)]);
    if (reply[0] === NAK) await this.#giveUp(address);
    if (reply[0] !== ACK || reply.length !== 2) throw outOfStep();
    return reply[1];
  }

  /** After a NAK, a CH347F has dropped the packet's STOP. */
  async #giveUp(address: number): Promise<never> {
    await this.#chip.pipe.drain(PACKET);
    await this.#send(I2c.stop);
    throw noAnswer([address]);
  }

  #begin(): void {
    this.#packet.clear();
    this.#packet.byte(I2c.stream);
    this.#acksDue = 0;
  }

  /** For a code that has no reply. */
  async #send(code: number): Promise<void> {
    const { pipe } = this.#chip;
    await pipe.finish([pipe.write(Uint8Array.of(I2c.stream, code, I2c.end))]);
  }

  async #exchange(): Promise<boolean[]> {
    const { pipe } = this.#chip;
    this.#packet.byte(I2c.end);
    const [, acks] = await pipe.finish(
      [pipe.write(this.#packet.view()), this.#readAcks()],
      (this.#acksDue * 9e6) / this.#hz,
    );
    this.#begin();
    return acks;
  }

  /** After a NAK a CH347F drops the rest of the packet, its STOP too, and says no more. */
  async #readAcks(): Promise<boolean[]> {
    const acks: boolean[] = [];
    while (acks.length < this.#acksDue && !(this.#chip.modelF && acks.includes(false))) {
      const reply = await this.#chip.pipe.read(PACKET);
      if (reply.length === 0 || acks.length + reply.length > this.#acksDue || reply.some((ack) => ack > ACK))
        throw outOfStep();
      for (const ack of reply) acks.push(ack === ACK);
    }
    return acks;
  }
}
