import { expect, it } from 'vitest';
import { parsePlant, PlantError } from '../../plant-file.js';

function plantOf(signal: string, source = '') {
  const text = `sources:
  plc: { type: modbus-tcp, host: 127.0.0.1, pollEvery: 20 ms, ${source} }
drives:
  - id: f1
    joint: { model: S450, angle: 2.5 deg, speed: 40 rpm }
    signals:
      ${signal.replace('{', '{ source: plc,')}`;
  return parsePlant(text, 'plant.yaml', { env: {}, needsSignals: false }).plant;
}

function errorsOf(signal: string, source = '') {
  try {
    plantOf(signal, source);
    return [];
  } catch (error) {
    if (!(error instanceof PlantError)) throw error;
    return error.errors.map(({ message }) => message);
  }
}

const torque = (keys: string) => `torque: { register: 40001, unit: kNm, ${keys} }`;
const WINDOW = 'window: { min: 40002, max: 40003, length: 100 ms }';

it('reads the addresses of a window in the spelling of its signal, and marks its peaks as held', () => {
  const byAddress =
    'torque: { table: holding, address: 0, unit: kNm, type: int16, window: { min: 1, max: 2, length: 100 ms } }';
  for (const signal of [torque(`type: int16, ${WINDOW}`), byAddress]) {
    expect(plantOf(signal).drives[0]!.signals.torque).toMatchObject({
      peakHeld: true,
      window: { min: 1, max: 2, counter: null },
    });
  }
  expect(plantOf(torque('type: int16')).drives[0]!.signals.torque?.peakHeld).toBe(false);
});

it('takes one heartbeat, or a list', () => {
  const heartbeats = (keys: string) => plantOf(torque('type: int16'), `heartbeat: ${keys}`).sources[0];
  expect(heartbeats('{ register: 40100 }')).toMatchObject({
    heartbeats: [{ unitId: 1, address: 99, timeoutMs: 3000 }],
  });
  expect(heartbeats('[{ register: 40100 }, { unitId: 2, table: coil, address: 0, timeout: 5 s }]')).toMatchObject({
    heartbeats: [{ unitId: 1 }, { unitId: 2, table: 'coil', timeoutMs: 5000 }],
  });
});

it.each([
  ['torque: { register: 40001, type: int16, unitId: 2 }', 'The key unit is missing'],
  ['torque: { register: 40000, type: int16, unit: kNm }', 'not a register number'],
  ['torque: { address: 0, type: int16, unit: kNm }', 'needs its table'],
  ['torque: { register: 465536, type: float32, unit: kNm }', 'past the last register'],
  ['torque: { table: coil, address: 0, unit: kNm }', 'One bit cannot hold'],
  [torque('type: uint16, invalid: [-1]'), 'can never be read as uint16'],
  [torque('type: uint16, rawRange: [0, 27648], range: [0, 5], scale: 2'), 'already sets the scale'],
  [torque('type: int16, rawRange: [0, 27648]'), 'The key range is missing'],
  [torque('type: int16, rawRange: [4, 4], range: [0, 5]'), 'two different numbers'],
  [torque('type: int16, rawRange: [20, 4], range: [0, 5]'), 'runs downwards'],
  [torque('type: int16, rawRange: [4, 20], range: [0 kNm, 5 bar]'), 'unit of a pressure'],
  [torque('type: int16, ne43: true'), 'Add rawRange and range'],
  [torque('type: int16, invert: true'), 'Only a contact'],
  [torque('type: ascii, characters: 4'), 'not a text'],
  [torque(`type: float32, ${WINDOW}`), 'overlap'],
  [torque('type: int16, window: { min: 40002, max: 40200, length: 100 ms }'), 'spans 200 registers'],
  [torque('type: int16, window: { min: 40002, max: 30003, length: 100 ms }'), 'one table'],
  [torque('type: int16, window: { min: 40002, max: 40003, length: 20 ms }'), 'would miss a window'],
  [torque('type: int16, ring: { size: 1000, rate: 1 kHz }'), 'Use 1024'],
  [torque('type: int16, ring: { size: 32, rate: 1 kHz }'), 'holds 32 ms'],
  [torque('type: float32, ring: { size: 32768, rate: 1 kHz }'), 'past the last register'],
  [torque(`type: int16, ring: { size: 1024, rate: 1 kHz }, ${WINDOW}`), 'either ring or window'],
  ['product: { register: 40001, type: ascii }', 'The key characters is missing'],
  ['product: { register: 40001, type: uint16, unit: kNm }', 'no unit or scale'],
  ['product: { register: 40001, bit: 16 }', 'has no bit 16'],
])('refuses %s', (signal, cause) => {
  expect(errorsOf(signal)).toEqual([expect.stringMatching(`^plant.yaml:7:.*${cause}`)]);
});

it.each([
  ['heartbeat: 40100', 'Expected a section'],
  ['heartbeat: { timeout: 3 s }', 'address is missing'],
  ['heartbeat: { register: 40100, timeout: 30 ms }', 'taken for stopped'],
  ['heartbeat: [{ register: 40100 }, { register: 40101 }]', 'has a heartbeat already'],
  ['maxRegisters: 126', 'out of range'],
])('refuses a source with %s', (keys, cause) => {
  expect(errorsOf(torque('type: int16'), keys)).toEqual([expect.stringMatching(`^plant.yaml:2:.*${cause}`)]);
});
