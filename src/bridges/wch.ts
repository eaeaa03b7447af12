// The I2C stream of WCH's CH341A and CH347. They share its opcodes but not its replies.
export const I2c = {
  stream: 0xaa,
  speed: 0x60,
  start: 0x74,
  stop: 0x75,
  write: 0x80,
  readLast: 0xc0,
  end: 0x00,
} as const;

/** The I2C clocks in hertz. A clock's index is its code in the speed command. */
export const I2C_RATES = [20_000, 100_000, 400_000, 750_000];

export const WCH = 0x1a86;
