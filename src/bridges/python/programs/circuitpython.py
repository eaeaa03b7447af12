# CircuitPython's own part of the board's program. common.py follows it, and says what it must define.
import sys

python = sys.implementation
if python.name != "circuitpython":
    raise RuntimeError("runs " + python.name)

import board, busio, digitalio, microcontroller as chip

# A display's bus outlives a soft reset and keeps its pins.
try:
    import displayio

    displayio.release_displays()
except ImportError:
    pass

# The USB console is five times as quick as sys.stdin. The host may have come by a UART instead.
read = sys.stdin.readinto
features = ""
try:
    from usb_cdc import console as usb

    if usb.connected:
        usb.timeout = None
        read = usb.readinto
        features = "u"
except (ImportError, AttributeError):
    pass

about = (
    board.board_id,
    "".join("%02x" % byte for byte in chip.cpu.uid),
    " ".join(name for name in dir(board) if isinstance(getattr(board, name), chip.Pin)),
)
open_buses = []


def find_pin(name):
    found = getattr(board, name, None) or getattr(chip.pin, name, None)
    if not isinstance(found, chip.Pin):
        raise ValueError("no pin " + name)
    return found


def claim(name):
    found = find_pin(name)
    try:
        return digitalio.DigitalInOut(found)
    except ValueError:
        # The board's shared buses outlive a soft reset too, if a display used them (circuitpython issue 2610).
        for name in "I2C", "STEMMA_I2C", "SPI":
            try:
                getattr(board, name)().deinit()
            except Exception:
                pass
        return digitalio.DigitalInOut(found)


def open_pin(name, level):
    line = claim(name)
    line.switch_to_output(level)

    def set_level(level):
        line.value = level

    return set_level


def close_bus():
    while open_buses:
        open_buses.pop().deinit()


def open_bus(kind, clock, data, hz):
    is_spi = kind == BUS_SPI
    with claim(clock) as line, claim(data) as sda:
        # A panel that was cut off in an ACK holds SDA low. Clocking on past that would end on the next ACK.
        for index in range(9):
            if is_spi or sda.value:
                break
            line.switch_to_output(0)
            line.switch_to_input()
    clock = find_pin(clock)
    data = find_pin(data)
    make = lambda module: module.SPI(clock, MOSI=data) if is_spi else module.I2C(clock, data, frequency=hz)
    try:
        made = make(busio)
    except ValueError as error:
        # No hardware unit has these pins.
        try:
            import bitbangio
        except ImportError:
            raise error
        made = make(bitbangio)
    open_buses.append(made)
    made.try_lock()
    if is_spi:
        made.configure(baudrate=hz)
    return made
