// The Python boards that can be simulated.

export interface BoardSpec {
  /** `sys.platform`. */
  platform: string;
  /** What the firmware calls the board. */
  machine: string;
  /** Undefined for a board that is always behind a UART. */
  usbId?: readonly number[];
  /** The size of an input buffer that drops bytes when it is full. */
  ring: number;
  /** Its own USB port holds the host back instead. */
  holdsBack?: boolean;
  freeBytes: number;
  /** Its pins, by the names that its Python takes. */
  pins: string[];
  /** How a panel is wired unless told otherwise. */
  wires: Record<string, string | number>;
  /** It has a panel of its own, on I2C with a reset line. */
  builtIn?: boolean;
  /** RTS is wired straight to its reset pin. */
  resetByRts?: boolean;
}

const span = (first: number, last: number, prefix = ''): string[] =>
  Array.from({ length: last - first + 1 }, (_, i) => prefix + (first + i));

const PICO = { sda: 4, scl: 5, sck: 18, mosi: 19, cs: 17, dc: 20, reset: 21 };
const ESP32 = { sda: 21, scl: 22, sck: 14, mosi: 13, cs: 27, dc: 26, reset: 25 };
const LOW = { sda: 5, scl: 6, sck: 4, mosi: 3, cs: 7, dc: 10, reset: 1 };
const esp32 = (chip: string, pins: string[], usbId?: number[]): Omit<BoardSpec, 'wires'> => ({
  ...{ platform: 'esp32', machine: `Generic ${chip} module with ${chip}`, ring: 260, freeBytes: 150_000 },
  ...{ pins, usbId },
});

export const MICROPYTHON_BOARDS: Record<string, BoardSpec> = {
  pico: {
    ...{ platform: 'rp2', machine: 'Raspberry Pi Pico with RP2040', usbId: [0x2e8a, 0x0005] },
    ...{ ring: 512, holdsBack: true, freeBytes: 230_000, pins: span(0, 29), wires: PICO },
  },
  esp32: {
    ...esp32('ESP32', [...span(0, 23), ...span(25, 27), ...span(32, 39)]),
    wires: ESP32,
  },
  'esp32-cam': { ...esp32('ESP32', [...span(0, 23), ...span(25, 27)]), wires: ESP32, resetByRts: true },
  'esp32-p4': { ...esp32('ESP32P4', span(0, 54)), wires: ESP32 },
  'esp32-c3': { ...esp32('ESP32C3', span(0, 21), [0x303a, 0x1001]), wires: LOW },
  'esp32-s2': { ...esp32('ESP32S2', [...span(0, 21), ...span(33, 46)], [0x303a, 0x4001]), wires: LOW },
  'esp32-s3': { ...esp32('ESP32S3', [...span(0, 21), ...span(33, 48)], [0x303a, 0x4001]), wires: LOW },
  esp8266: {
    ...{ platform: 'esp8266', machine: 'ESP module with ESP8266', ring: 255, freeBytes: 26_000 },
    pins: [...span(0, 5), ...span(12, 16)],
    wires: { sda: 4, scl: 5, sck: 14, mosi: 13, cs: 15, dc: 4, reset: 5 },
  },
};

const FEATHER = {
  usbId: [0x239a, 0x8015],
  ring: 64,
  holdsBack: true,
  pins: ['SDA', 'SCL', 'SCK', 'MOSI', 'D5', 'D6', ...span(9, 13, 'D')],
  wires: { sda: 'SDA', scl: 'SCL', sck: 'SCK', mosi: 'MOSI', cs: 'D5', dc: 'D6', reset: 'D9' },
};

export const CIRCUITPYTHON_BOARDS: Record<string, BoardSpec> = {
  pico: {
    ...{ platform: 'RP2040', machine: 'raspberry_pi_pico', usbId: [0x239a, 0x80f4] },
    ...{ ring: 64, holdsBack: true, freeBytes: 170_000, pins: span(0, 28, 'GP'), wires: PICO },
  },
  other: { ...FEATHER, platform: 'Atmel SAMD51', machine: 'feather_m4_express', freeBytes: 150_000 },
  samd21: { ...FEATHER, platform: 'Atmel SAMD21', machine: 'feather_m0_basic', freeBytes: 17_808 },
  'qt-py': {
    ...{ platform: 'RP2040', machine: 'adafruit_qtpy_rp2040', usbId: [0x239a, 0x80f8] },
    ...{ ring: 64, holdsBack: true, freeBytes: 170_000, pins: ['SDA', 'SCL', 'SDA1', 'SCL1'] },
    wires: { sda: 'SDA1', scl: 'SCL1' },
  },
  'built-in': {
    ...{ platform: 'Espressif', machine: 'heltec_esp32s3_wifi_lora_v3', ring: 129, freeBytes: 150_000, builtIn: true },
    pins: [...span(0, 7, 'IO'), 'LORA_MOSI', 'LORA_RST', 'OLED_RST', 'OLED_SCL', 'OLED_SDA'],
    wires: { sda: 'OLED_SDA', scl: 'OLED_SCL', reset: 'OLED_RST' },
  },
};
