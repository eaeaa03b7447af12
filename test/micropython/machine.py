"""As much of MicroPython's machine module as a panel needs. The pins are the simulator's."""
from binascii import hexlify
import _board


def _call(*words):
    result = _board.call(" ".join(map(str, words)))
    kind, _, argument = result.partition(": ")
    if kind == "OSError":
        raise OSError(int(argument))
    if argument:
        raise {"ValueError": ValueError, "TypeError": TypeError}[kind](argument)
    return result


def unique_id():
    return b"\xe6\x61\x00\x0a"


def _hex(data):
    return hexlify(data).decode()


class Pin:
    IN = 0
    OUT = 1
    PULL_DOWN = 2
    PULL_UP = 3

    def __init__(self, id, mode=None, pull=None, *, value=None):
        self.id = id
        _call("check", id)
        if mode == Pin.OUT:
            self.value(value)
        if mode == Pin.IN:
            _call("pin", id)

    def __str__(self):
        """As release 1.19 prints it."""
        function = {"I2C": ", alt=3", "SPI": ", alt=1", "": ""}[_call("check", self.id)]
        return "Pin(%d, mode=ALT%s)" % (self.id, function)

    def value(self, level=None):
        if level is None:
            return int(_call("level", self.id))
        _call("pin", self.id, int(level))


class I2C:
    def __init__(self, id, *, scl, sda, freq):
        _call("i2c", id, scl.id, sda.id, freq)

    def writeto(self, address, data):
        return int(_call("writeto", address, _hex(data)))

    def readfrom_into(self, address, buffer):
        buffer[0] = int(_call("readfrom", address))


class SoftI2C(I2C):
    def __init__(self, *, scl, sda, freq):
        super().__init__(-1, scl=scl, sda=sda, freq=freq)

    def start(self):
        _call("start")

    def stop(self):
        _call("stop")

    def write(self, data):
        return int(_call("raw", _hex(data)))


class SPI:
    def __init__(self, id, *, baudrate, polarity, phase, sck=None, mosi=None):
        assert (polarity, phase) == (0, 0)
        _call("spi", id, baudrate, *[pin.id for pin in (sck, mosi) if pin])

    def write(self, data):
        _call("write", _hex(data))
