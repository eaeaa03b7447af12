# MicroPython's own part of the board's program. common.py follows it, and says what it must define.
import sys

python = sys.implementation
if python.name != "micropython":
    raise RuntimeError("runs " + python.name)

import machine, os
from machine import Pin as Gpio

read = sys.stdin.buffer.readinto
features = ""
about = (
    getattr(python, "_machine", 0) or os.uname().machine,
    "".join("%02x" % byte for byte in getattr(machine, "unique_id", bytes)()),
    "",
)
# On an RP2040, the unit that is in use: how a pin prints its function, by name and (before 1.20) by number, the bit of a
# pin's number that tells its unit, the clock pin, and the pull to leave its pins with.
rp2_unit = []


def open_pin(name, level):
    return Gpio(int(name), Gpio.OUT, value=level).value


def close_bus():
    # A soft reset leaves an RP2040's pins joined to their units. An I2C unit sees the OR of all its pins, so one that is
    # left over hides every ACK. This takes every pin off our unit.
    if rp2_unit:
        name, number, unit_bit, clock, pull = rp2_unit
        for index in range(48):
            try:
                text = str(Gpio(index))
            except ValueError:
                break
            if not (index ^ clock) & unit_bit and (name in text or number in text):
                Gpio(index, Gpio.IN, pull)


def open_bus(kind, clock, data, hz):
    clock = int(clock)
    data = int(data)
    is_spi = kind == BUS_SPI
    if sys.platform == "rp2":
        rp2_unit[:] = ("alt=SPI", "alt=1)", 8, clock, Gpio.PULL_DOWN) if is_spi else ("alt=I2C", "alt=3)", 2, clock, None)
    close_bus()
    if is_spi:
        # A new SPI unit takes its default MISO pin, which may be one of ours, so each is set up again.
        pins.clear()
        # An ESP8266's SPI has fixed pins.
        if sys.platform == "esp8266" and (clock, data) == (14, 13):
            return machine.SPI(1, baudrate=hz, polarity=0, phase=0)
    else:
        # A panel that was cut off in an ACK holds SDA low. Clocking on past that would end on the next ACK.
        for index in range(9):
            if Gpio(data, Gpio.IN, Gpio.PULL_UP).value():
                break
            Gpio(clock, Gpio.OUT, value=0)
            Gpio(clock, Gpio.IN, Gpio.PULL_UP)
    clock = Gpio(clock)
    data = Gpio(data)
    # Each hardware unit takes only some pins, and an ESP8266 has no I2C unit.
    for index in (1, 0) if is_spi else (0, 1) if kind == BUS_I2C else ():
        try:
            if is_spi:
                return machine.SPI(index, baudrate=hz, polarity=0, phase=0, sck=clock, mosi=data)
            return machine.I2C(index, scl=clock, sda=data, freq=hz)
        except (ValueError, TypeError):
            pass
    if is_spi:
        raise ValueError("no SPI unit on these pins")
    return machine.SoftI2C(scl=clock, sda=data, freq=hz)
