"""Makes the interpreter pass for the board that the test names."""
import builtins, json, sys
import _board, circuit, machine

spec = json.loads(_board.spec)


class Module:
    def __init__(self, **members):
        for name, value in members.items():
            setattr(self, name, value)


version = (9, 1, 4) if spec["bridge"] == "circuitpython" else (1, 19, 1)
implementation = Module(name=spec["bridge"], version=version, _machine=spec["machine"])
modules = {
    "sys": Module(platform=spec["platform"], implementation=implementation, stdin=sys.stdin, stdout=sys.stdout),
    "gc": Module(collect=lambda: None, mem_free=lambda: spec["freeBytes"]),
    "board": Module(board_id=spec["machine"], **{name: circuit.Pin(name) for name in spec["pins"]}),
    "microcontroller": Module(Pin=circuit.Pin, pin=Module(), cpu=Module(uid=machine.unique_id())),
    "busio": circuit,
    "digitalio": circuit,
}
real_import = builtins.__import__


def fake_import(name, *rest):
    if name in spec["hidden"]:
        raise ImportError(name)
    return modules.get(name) or real_import(name, *rest)


builtins.__import__ = fake_import
