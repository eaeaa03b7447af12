// The Sino Wealth chips, from their manuals. Neither has windows.
import { I2C_HZ, PARALLEL, type Chip, type Command, type Send, type Wiring } from './chip.js';
import { comPins, pageCommands } from './ssd1306.js';

const commands = { ...pageCommands, converter: [0xad, 1] } satisfies Record<string, Command>;

function scan(send: Send, wiring: Wiring): void {
  send('multiplex', wiring.rows - 1);
  send('displayOffset', wiring.rowOffset);
  send('segmentRemap', Number(wiring.segmentRemap));
  send(wiring.comReverse ? 'comReverse' : 'comForward');
}

export const sh1106: Chip = {
  pixels: 'mono',
  ram: { columns: 132, rows: 64, unit: 1 },
  buses: { i2c: I2C_HZ, spi4: 4_000_000, spi3: 4_000_000, ...PARALLEL },
  commands: { ...commands, pumpVoltage: [0x30, 0, 4], comPins: [0xda, 1] },
  registers: {
    clock: [0x80],
    converter: [0x8b],
    pumpVoltage: null,
    contrast: [0xcf],
    precharge: [0x22],
    vcomh: [0x35],
  },
  brightness: { register: 'contrast', min: 0, max: 0xff },
  pump: { register: 'converter', off: 0x8a },
  pagedOnly: true,
  bootMs: 100,
  wiring: { segmentRemap: true, comReverse: true, comLayout: 'alternating' },
  prepare: (send) => send('showRam'),
  map(send, wiring) {
    scan(send, wiring);
    send('comPins', comPins(wiring.comLayout));
  },
};

export const sh1107: Chip = {
  ...sh1106,
  ram: { columns: 128, rows: 128, unit: 1 },
  commands: { ...commands, pageMode: [0x20, 0], verticalMode: [0x21, 0], page: [0xb0, 0, 16], startLine: [0xdc, 1] },
  // Boards differ on whether they use the converter, so it keeps its reset value unless a definition sets it.
  registers: { clock: [0x51], converter: null, contrast: [0x2f], precharge: [0x22], vcomh: [0x35] },
  pump: undefined,
  scrollsSideways: true,
  wiring: { segmentRemap: false, comReverse: false, comLayout: 'alternating' },
  map(send, wiring) {
    send('pageMode');
    scan(send, wiring);
  },
};
