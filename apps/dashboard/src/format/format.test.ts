import { expect, test } from 'vitest';
import { createFormat } from './format.js';

const usual = createFormat({ torqueUnit: 'auto', pressureUnit: 'MPa', timeZone: 'UTC' });
const other = createFormat({ torqueUnit: 'tf·m', pressureUnit: 'psi', timeZone: 'Asia/Tokyo' });
const plain = (text: string) => text.replace(/\s/g, ' ');

test('a coded sentence has the chosen units, and the catalogue’s digits in the catalogue’s units', () => {
  const params = {
    lowNm: 490_332.5,
    highNm: 588_399,
    middleNm: 539_366,
    pumpToMPa: 80,
    presentNm: 1e5,
    position: 'under',
  };
  const advice = { code: 'advice.band', params, message: 'not shown' };
  expect(plain(usual.message(advice))).toMatch(/^Settings from 490 kNm to 588 kNm.* pump to 80\.0 MPa/);
  expect(plain(other.message(advice))).toMatch(/^Settings from 50\.0 tf·m to 60\.0 tf·m.* pump to 11 603 psi/);
});

test('a tightening torque stays in Nm', () => {
  const params = { pumpToMPa: 80, setTorqueNm: 490_332.5, tighteningTorqueNm: 35, tighteningTorques: [] };
  expect(plain(other.message({ code: 'guide.pump', params }))).toBe(
    'Pump to 11 603 psi, which gives 50.0 tf·m. Then tighten the shear tube to 35 Nm.',
  );
});

test('a small pressure is not rounded to nothing', () => {
  const inBar = createFormat({ torqueUnit: 'auto', pressureUnit: 'bar', timeZone: 'UTC' });
  expect(plain(inBar.message({ code: 'caveat.past-chart', params: { chartEndMPa: 0.032 } }))).toContain(' 0.32 bar');
});

test('an instant is in the chosen zone, and what a person typed stays as typed', () => {
  const reason = 'Gauge stuck at 80 MPa since 2026-03-01T10:00:00.000Z {sic}';
  const params = { kind: 'pressure-low', until: '2026-03-01T15:00:00.000Z', reason };
  expect(other.message({ code: 'alarm.shelved', params })).toBe(`It was shelved until 2026-03-02 00:00:00: ${reason}`);
});

test.each([
  ['an old row', { code: null, params: null }],
  ['an older daemon', {}],
  ['a newer daemon', { code: 'limiter.something-new', params: { torqueNm: 480e3 } }],
  [
    'a newer part of a known sentence',
    { code: 'alarm.unsuppressed', params: { reading: { code: 'new', params: {} } } },
  ],
  ['a missing parameter', { code: 'alarm.shelved', params: {} }],
])('the message of %s is shown as it came', (_, coding: any) => {
  const message = 'Torque reached 480 kNm at 2026-03-01T15:00:00.000Z.';
  expect(other.message({ message, ...coding })).toBe(message);
  expect(other.coded(coding.code ? coding : null, message)).toBe(message);
});
