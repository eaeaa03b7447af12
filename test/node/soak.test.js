import assert from 'node:assert/strict';
import { test } from 'node:test';
import { soak } from '../soak/soak.js';
import { LINKS } from '../support/rig.js';

test('a short soak: eight random faults on every link', async () => {
  assert.ok((await soak(8 * LINKS.length, 8)) <= 60_000);
});
