import { parsePlant } from '@torquetwin/sources/plant-file.js';
import { expect, it } from 'vitest';
import { planChange } from './plant-change.js';
import { STARTER_PLANT } from '@torquetwin/plant/starter-plant.js';

const plantWith = (from = '', to = '') => parsePlant(STARTER_PLANT.replace(from, to), 'plant.yaml', { env: {} }).plant;
const NONE = { added: [], changed: [], removed: [] };

it('finds no change in a file whose lines have only moved', () => {
  expect(planChange(plantWith(), plantWith('storage:', '\n\nstorage:')).changes).toEqual({
    drives: NONE,
    sources: NONE,
    needsRestart: [],
  });
});

it('keeps the running server settings, and names those that wait', () => {
  const { plant, changes } = planChange(plantWith(), plantWith('port: 8080', 'port: 9090'));
  expect([plant.server.port, changes.needsRestart]).toEqual([8080, ['server.port']]);
});

it.each([
  ['./data', './other', 'storage.dataDir'],
  ['storage:', 'simulated: true\nstorage:', 'simulated'],
])('refuses a file that is meant for another history', (from, to, key) => {
  expect(() => planChange(plantWith(), plantWith(from, to))).toThrow(`A change of ${key} needs a restart`);
});
