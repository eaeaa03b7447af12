import { BUSES } from '../../dist/lib/buses/bus.js';
import { COM_LAYOUTS } from '../../dist/lib/controllers/chip.js';
import { CHIPS } from '../../dist/lib/controllers/chips.js';
import { panels } from '../../dist/lib/driver.js';
import { definitionFields } from './comments.js';

const whole = (minimum, maximum) => ({
  type: ['integer', 'string'],
  minimum,
  maximum,
  pattern: '^(0[xX][0-9a-fA-F]+|[0-9]+)$',
});
const list = (items, minItems, maxItems) => ({ type: 'array', items, minItems, maxItems });
const only = (properties) => ({ type: 'object', properties, additionalProperties: false });
const boolean = { type: 'boolean' };
const byte = { $ref: '#/definitions/byte' };
const millimetres = list({ type: 'number', minimum: 0.01, maximum: 10 }, 2, 2);

const TYPES = {
  version: { const: 1 },
  preset: { enum: Object.keys(panels) },
  name: { type: 'string', maxLength: 200 },
  chip: { enum: Object.keys(CHIPS) },
  width: whole(1, 480),
  height: whole(1, 480),
  supplies: list({ enum: ['internal', 'external'] }, 1),
  buses: { ...only(Object.fromEntries(BUSES.map((bus) => [bus, whole(1000, 60_000_000)]))), minProperties: 1 },
  init: { type: 'object' },
  pitch: millimetres,
  pixel: millimetres,
  tint: { type: 'string', pattern: '^(#[0-9a-fA-F]{6} [0-9]{1,3} )?#[0-9a-fA-F]{6}$' },
  columnOffset: whole(0, 479),
  rowOffset: whole(0, 159),
  startLine: whole(0, 159),
  rows: whole(16, 160),
  comLayout: { enum: COM_LAYOUTS },
  colorOrder: { enum: ['rgb', 'bgr'] },
};

/** Each chip has its own registers. */
function registersOf([id, { registers, commands }]) {
  const values = Object.keys(registers).map((name) => {
    const { count } = commands[name];
    const bytes = count > 1 ? list(byte, count, count) : { $ref: '#/definitions/oneByte' };
    return [name, name === 'greyTable' && commands.linearGreys ? { anyOf: [bytes, { const: [] }] } : bytes];
  });
  const named = (field, value) => ({ required: [field], properties: { [field]: value } });
  return {
    if: { anyOf: [named('chip', { const: id }), named('preset', { type: 'string', pattern: `^${id}-` })] },
    then: { properties: { init: only(Object.fromEntries(values)) } },
  };
}

export function buildSchema() {
  const fields = definitionFields().map(({ name, description }) => [
    name,
    { description, ...(TYPES[name] ?? boolean) },
  ]);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'An oled-panel module definition',
    ...only({ $schema: { type: 'string' }, ...Object.fromEntries(fields) }),
    anyOf: [{ required: ['preset'] }, { required: ['chip', 'width', 'height'] }],
    allOf: Object.entries(CHIPS).map(registersOf),
    definitions: { byte: whole(0, 255), oneByte: { anyOf: [byte, list(byte, 1, 1)] } },
  };
}
