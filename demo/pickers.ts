import { html, nothing, type TemplateResult } from 'lit';
import { bridges, panels, type BridgeId, type Bus, type PanelId } from 'oled-panel/driver';
import { BRIDGE_IDS, type Choices } from './choices.js';
import { picker, type Option } from './widgets.js';

const BUS_NAMES: Record<Bus, string> = {
  i2c: 'I2C',
  spi4: '4-wire SPI',
  spi3: '3-wire SPI',
  '8080': '8080 parallel',
  '6800': '6800 parallel',
};

const busesOf = (panel: PanelId, bridge: BridgeId): Bus[] =>
  bridges[bridge].buses.filter((bus) => panels[panel].buses[bus]);

/** Every pick is one that works: the bus, and if need be the bridge, follow it. */
export function pickersView(choices: Choices, change: (changes: Partial<Choices>) => void): TemplateResult {
  const { panel, bridge, board, bus } = choices;
  const pair = (panel: PanelId, wanted: BridgeId): void => {
    const next = busesOf(panel, wanted).length > 0 ? wanted : 'ft232h';
    const buses = busesOf(panel, next);
    change({
      panel,
      bridge: next,
      bus: buses.includes(bus) ? bus : buses[0],
      board: next === bridge ? board : undefined,
    });
  };
  const plain = (ids: readonly string[]): Option[] => ids.map((id) => ({ id }));
  const adapters = BRIDGE_IDS.map((id) => ({
    id,
    text: bridges[id].label,
    disabled: busesOf(panel, id).length === 0,
  }));
  const buses = busesOf(panel, bridge).map((id) => ({ id, text: BUS_NAMES[id] }));
  return html`${picker('Module', plain(Object.keys(panels).sort()), panel, (id) => pair(id as PanelId, bridge))}
  ${picker('Bridge', adapters, bridge, (id) => pair(panel, id as BridgeId))}
  ${board ? picker('Board', plain(bridges[bridge].boards), board, (board) => change({ board })) : nothing}
  ${picker('Bus', buses, bus, (id) => change({ bus: id as Bus }))}`;
}
