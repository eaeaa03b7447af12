// The simulator's panel, on the pins of an emulated chip.
import { Bench } from '../../dist/lib/simulator/bench.js';
import { I2cMaster } from '../../dist/lib/simulator/bridges/masters.js';
import { Circuit } from '../../dist/lib/simulator/circuit.js';
import { PanelModel } from '../../dist/lib/simulator/panel/panel.js';

const SIGNALS = ['scl', 'sda', 'sck', 'mosi', 'cs', 'dc', 'reset', 'power', 'wr', 'rd', 'data'];
/** The emulators give the order of edges and not their times, so each edge is given room. */
const EDGE_NS = 3000;

/** `wired` names the signals that reach the chip. Gives the panel, its bench, and the calls that an emulator makes. */
export function panelOnPins(options, wired) {
  const bench = new Bench(false);
  const circuit = new Circuit();
  const wires = Object.fromEntries(SIGNALS.map((name) => [name, wired.includes(name) ? circuit.wire(name) : 0]));
  const panel = new PanelModel(bench, circuit, options.bus, wires, options);
  const master = new I2cMaster(bench, circuit, 400_000, 'scl', 'sda');
  const drive = (wire, level) => {
    if (level === undefined || Boolean(circuit.lines & wire) === Boolean(level)) return;
    bench.advance(EDGE_NS);
    circuit.set(wire, level);
  };
  const pull = (wire, level) => {
    bench.advance(EDGE_NS);
    if (level) circuit.release(wire);
    else circuit.set(wire, false);
  };
  const pins = {
    start: () => (bench.sync(), master.start()),
    stop: () => master.active && master.stop(),
    byte: (value) => master.write(value),
    status: () => master.read(),
    get pulling() {
      return (circuit.held & wires.sda) !== 0;
    },
    set({ clock, data, cs, dc, reset }) {
      bench.sync();
      drive(wires.reset, reset);
      if (options.bus === 'i2c')
        return void (clock === undefined || master.active || [pull(wires.scl, clock), pull(wires.sda, data)]);
      for (const [wire, level] of [
        [wires.cs, cs],
        [wires.dc, dc],
        [wires.mosi, data],
        [wires.sck, clock],
      ])
        drive(wire, level);
    },
  };
  return { panel, bench, circuit, wires, pins };
}
