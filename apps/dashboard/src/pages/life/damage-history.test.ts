import { expect, test } from 'vitest';
import { DAY_MS } from '../../format/time.js';
import { coverageOf } from './coverage.js';
import { damageHistory, damageLines } from './damage-history.js';

const day = (number: number) => Date.UTC(2026, 2, 1) + (number - 1) * DAY_MS;
const NOW = day(4.5);
const near = (values: (number | null)[]) => values.map((value) => (value === null ? null : expect.closeTo(value, 9)));

/** Three days with data and one without. The bearings were changed after the first. */
function explained(fatigue: object): any {
  return {
    assumptions: [{ key: 'joint.fatigue.earliestDamage', value: 0.3 }],
    days: [
      { date: '2026-03-01', fatigueDamage: 0.01, bearingDamage: null },
      { date: '2026-03-02', fatigueDamage: 0.02, bearingDamage: 0.05 },
      { date: '2026-03-04', fatigueDamage: 0.03, bearingDamage: 0.05 },
    ],
    life: { fatigue, bearing: { damage: 0.1, remainingHours: null }, runningShare: 0.5 },
  };
}

test('the sum starts at what was used before, and a day with no data is a gap', () => {
  const lines = damageLines(damageHistory(explained({ damage: 0.2, remainingHours: null }), 'fatigue', NOW)!);
  expect(lines.x).toEqual([1, 2, 3, 3.5, 4, 4.5].map(day));
  expect(lines.counted).toEqual(near([0.14, 0.15, 0.17, null, 0.17, 0.2]));
  expect(new Set(lines.projected)).toEqual(new Set([null]));
});

test('new bearings start from nothing on their own day', () => {
  expect(damageHistory(explained({}), 'bearing', NOW)!.stretches[0]![0]).toEqual({ atMs: day(2), damage: 0 });
});

test('the projection meets the next limit by the calendar, not by operating hours', () => {
  // A tenth of the life in 120 operating hours, at 12 of them a day.
  const due = (damage: number) =>
    damageHistory(explained({ damage, remainingHours: (1 - damage) * 1200 }), 'fatigue', NOW)!.due;
  expect(due(0.2)).toEqual({ atMs: expect.closeTo(day(14.5), 0), damage: 0.3 });
  expect(due(0.6)).toEqual({ atMs: expect.closeTo(day(44.5), 0), damage: 1 });
  expect(due(1)).toBeNull();
});

test('a life of centuries is drawn for ten years, and an unknown one not at all', () => {
  const course = damageHistory(explained({ damage: 0.2, remainingHours: 1e9 }), 'fatigue', NOW)!;
  expect([course.due, new Date(course.projected!.atMs).getUTCFullYear()]).toEqual([null, 2036]);
  expect(damageHistory(explained({ damage: null }), 'fatigue', NOW)).toBeNull();
});

test('coverage is 100 % only when it is whole, and 0 only when there is none', () => {
  const shown = [1 - 1e-14, 0.9996, 0.0004, 0].map((share) => coverageOf(share).digits);
  expect(shown).toEqual(['100.0', '99.9', '<\u202f0.1', '0.0']);
});
