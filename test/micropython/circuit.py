"""As much of CircuitPython's busio and digitalio as a panel needs."""
from machine import _call, _hex


class Pin:
    def __init__(self, name):
        self.name = name


class DigitalInOut:
    def __init__(self, pin):
        self.pin = pin

    def switch_to_output(self, level):
        _call("pin", self.pin.name, int(level))

    def switch_to_input(self):
        _call("pin", self.pin.name)

    value = property(lambda self: int(_call("level", self.pin.name)), switch_to_output)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.switch_to_input()


class Bus:
    locked = False

    def try_lock(self):
        self.locked = True

    def deinit(self):
        self.locked = False


class I2C(Bus):
    def __init__(self, scl, sda, *, frequency):
        _call("i2c", -1, scl.name, sda.name, frequency)

    def writeto(self, address, data):
        assert self.locked
        _call("writeto", address, _hex(data))

    def readfrom_into(self, address, buffer):
        assert self.locked
        buffer[0] = int(_call("readfrom", address))


class SPI(Bus):
    def __init__(self, clock, MOSI):
        self.pins = (clock.name, MOSI.name)

    def configure(self, *, baudrate):
        _call("spi", -1, baudrate, *self.pins)

    def write(self, data):
        assert self.locked
        _call("write", _hex(data))
