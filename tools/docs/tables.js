// The manual's reference tables, from the source's comments and the driver's own data.
import { bridges, describeWiring, panels } from '../../dist/lib/driver.js';
import { definitionFields, membersOf } from './comments.js';

const BUSES = ['i2c', 'spi4', 'spi3', '8080', '6800'];

const code = (text) => `\`${text}\``;
const table = (head, rows) => [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
const described = (title, items) =>
  table(
    [title, 'Meaning'],
    items.map(({ name, description }) => [name ? code(name) : '(default)', description.replaceAll('\n', ' ')]),
  );
const rate = (hz) => (hz < 1e6 ? `${hz / 1e3} kHz` : `${hz / 1e6} MHz`);

function pinRows([bridge, { boards, buses }]) {
  return boards.flatMap((board) =>
    buses.map((bus) => {
      const { pins } = describeWiring({ panel: 'ssd1306-128x64', bridge, board, bus });
      const wires = Object.entries(pins).map(([signal, pin]) => `${signal} ${pin}`);
      return [code(bridge) + (boards.length > 1 ? `, ${code(board)}` : ''), code(bus), wires.join(', ')];
    }),
  );
}

export function buildTables(manifest) {
  const [element, setup] = manifest.modules.map(({ declarations }) => declarations[0]);
  const options = membersOf('settings/options.ts#DisplayOptions', 'display/open.ts#WatchOptions');
  const isOption = ({ fieldName }) => options.some(({ name }) => name === fieldName);
  const plain = element.members.filter(({ name }) => !element.attributes.some(({ fieldName }) => fieldName === name));
  return {
    'content-attributes': described(
      'Attribute',
      element.attributes.filter((attribute) => !isOption(attribute)),
    ),
    members: described(
      'Member',
      plain.map((member) => ({ ...member, name: member.name + (member.kind === 'method' ? '()' : '') })),
    ),
    events: described('Event', element.events),
    slots: described('Slot', element.slots),
    parts: described('Part', element.cssParts),
    'css-properties': described('Custom property', element.cssProperties),
    'setup-parts': described('Part', setup.cssParts),
    options: described('Option', options),
    display: described('Member', membersOf('display/types.ts#Display')),
    stats: described('Field', membersOf('display/types.ts#DisplayStats')),
    definition: described('Field', definitionFields()),
    modules: table(
      ['Module', ...BUSES, 'Supply'],
      Object.keys(panels)
        .sort()
        .map((id) => [
          code(id),
          ...BUSES.map((bus) => (panels[id].buses[bus] ? rate(panels[id].buses[bus]) : '')),
          panels[id].supplies.join(' or '),
        ]),
    ),
    support: table(
      ['Bridge', 'Browser API', ...BUSES],
      Object.entries(bridges).map(([id, { api, buses }]) => [
        code(id),
        { usb: 'WebUSB', serial: 'Web Serial', none: 'None' }[api],
        ...BUSES.map((bus) => (buses.includes(bus) ? 'yes' : '')),
      ]),
    ),
    pins: table(['Bridge', 'Bus', 'Default pins'], Object.entries(bridges).flatMap(pinRows)),
    'simulator-options': described(
      'Option',
      membersOf(
        'simulator/panel/panel.ts#PanelOptions',
        'simulator/rig.ts#BridgeOptions',
        'simulator/simulator.ts#SimulatorOptions',
      ),
    ),
    'simulator-panel': described('Member', membersOf('simulator/panel/panel.ts#SimulatedPanel')),
    quirks: described('Quirk', membersOf('simulator/panel/glass.ts#Quirks')),
    faults: described('Fault', membersOf('simulator/faults.ts#Faults')),
  };
}
