"""As much of MicroPython's machine module as a panel needs. The pins are the simulator's."""
from binascii import hexlify
import _board


def _call(*words):
    result = _board.call(" ".join(map(str, words)))
    if result.startswith("ValueError"):
        raise ValueError(result[12:])
    return int(result)


def _hex(data):
    return hexlify(data).decode()


class Pin:
    OUT = 1

    def __init__(self, id, mode=None, *, value=None):
        self.id = id
        _call("check", id)
        if mode == Pin.OUT:
            self.value(value)

    def value(self, level):
        _call("pin", self.id, level)


class I2C:
    def __init__(self, id, *, scl, sda, freq):
        _call("i2c", id, scl.id, sda.id, freq)

    def writeto(self, address, data):
        acks = _call("writeto", address, _hex(data))
        if acks < 0:
            raise OSError(-acks)
        return acks


class SoftI2C(I2C):
    def __init__(self, *, scl, sda, freq):
        super().__init__(-1, scl=scl, sda=sda, freq=freq)

    def start(self):
        _call("start")

    def stop(self):
        _call("stop")

    def write(self, data):
        return _call("raw", _hex(data))


class SPI:
    def __init__(self, id, *, baudrate, polarity, phase, sck, mosi):
        assert (polarity, phase) == (0, 0)
        _call("spi", id, sck.id, mosi.id, baudrate)

    def write(self, data):
        _call("write", _hex(data))
