import { describe, expect, test } from 'vitest';
import { T0 } from '../twin.fixture.js';
import { LimiterRig } from './limiter.fixture.js';

const DAY_MS = 86_400_000;
const STEP_MS = 300_000;

type Daily = (days: number) => number;
const swing =
  (size: number): Daily =>
  (days) =>
    size * Math.sin(2 * Math.PI * days + 1);
/** The oil warms during two shifts, and cools in the third. */
const shifts: Daily = (days) => (days % 1 < 2 / 3 ? 6 * (days % 1) - 2 : 2 - 12 * ((days % 1) - 2 / 3));

/** A reading every 5 min with up to 0.2 MPa of noise, as a recording. */
function run(days: number, pressure: Daily, temperature?: Daily, everyDay?: (rig: LimiterRig) => void) {
  const rig = new LimiterRig({ limiter: { temperatureCoefficientMPaPerK: temperature ? 0.2 : null } });
  let seed = 1;
  for (let ms = 0; ms < days * DAY_MS; ms += STEP_MS) {
    seed = (seed * 48_271) % 2_147_483_647;
    rig.nowMs = ms;
    if (temperature) rig.send('oilTemperature', ms, null, [temperature(ms / DAY_MS)]);
    rig.send('pressure', ms, null, [pressure(ms / DAY_MS) + 0.4 * (seed / 2_147_483_647 - 0.5)]);
    if (ms % DAY_MS === 13 * STEP_MS) everyDay?.(rig);
  }
  return rig;
}

describe('a month with no leak raises nothing', () => {
  test.each<[string, Daily]>([
    ['daily swings of 5 %', (days) => 80 + swing(4)(days)],
    ['warming by shifts', (days) => 80 + shifts(days)],
    ['a setting lowered by 5 % on the second day', (days) => (days < 1.2 ? 80 : 76) + swing(1)(days)],
  ])('with %s', (_, pressure) => {
    const rig = run(31, pressure);
    expect(rig.raised()).toEqual([]);
    expect(rig.limiter.leak).toMatchObject({ pressureLowAt: null, temperatureCompensated: false });
    expect(Math.abs(rig.limiter.leak!.slopeMPaPerDay)).toBeLessThan(0.02);
  });

  test('with a cold spell, when the oil temperature is known', () => {
    const temperature: Daily = (days) => 40 + swing(8)(days) - 5 * Math.min(5, Math.max(0, days - 10));
    const pressure: Daily = (days) => 80 + 0.2 * (temperature(days) - 40);
    expect(run(31, pressure, temperature).raised()).toEqual([]);
    expect(run(31, pressure).raised()).toEqual(['pressure-leak']);
  });
});

describe('a loss of 1 % a day', () => {
  test.each([0, 1.6, 4])('is flagged over two days before pressure-low, under swings of %d MPa', (size) => {
    const rig = run(12, (days) => 80 - 0.8 * days + swing(size)(days));
    const [[leakMs], [lowMs]] = [rig.edges('pressure-leak'), rig.edges('pressure-low')];
    expect(lowMs! - leakMs!).toBeGreaterThan(2 * DAY_MS);
    expect(rig.edges('pressure-leak')).toHaveLength(1);
  });

  test('gives its rate and the date, the same across restarts', () => {
    const temperature: Daily = (days) => 40 + swing(0.5)(days);
    const pressure: Daily = (days) => 80 - 0.8 * days + 0.2 * (temperature(days) - 40);
    const { leak } = run(5, pressure, temperature).limiter;
    expect(leak!.slopeMPaPerDay).toBeCloseTo(-0.8, 1);
    expect(leak!.temperatureCompensated).toBe(true);
    // 72 MPa is 10 days of 0.8 MPa under 80.
    expect(Math.abs(Date.parse(leak!.pressureLowAt!) - T0 - 10 * DAY_MS)).toBeLessThan(0.4 * DAY_MS);
    expect(run(5, pressure, temperature, (rig) => rig.restart()).limiter.leak).toEqual(leak);
  });

  test('is forgotten when the limiter is topped up, even with no record of that', () => {
    const rig = run(7, (days) => (days < 6 ? 80 - 0.8 * days : 80));
    expect(rig.edges('pressure-leak').map((ms) => Math.round(ms / DAY_MS))).toEqual([3, 6]);
    expect(rig.limiter.leak).toBeNull();
  });
});

describe('a mill that stands from Saturday to Monday, and cools by 6 %', () => {
  /** Monday is day 0. The oil is warm again 5 h into Monday. */
  function runWeeks(firstDay: number, leakMPaPerDay: number) {
    const rig = new LimiterRig();
    for (let ms = 0; ms < 9 * DAY_MS; ms += STEP_MS) {
      const days = ms / DAY_MS;
      const weekday = (days + firstDay) % 7;
      const cold = weekday >= 5 ? (weekday - 5) / 2 : days > 1 ? Math.max(0, 1 - weekday / 0.2) : 0;
      rig.nowMs = ms;
      rig.send('torque', ms, null, [(weekday < 5 && ms % (2 * STEP_MS) === 0 ? 200e3 : 0) + 500 * Math.sin(ms)]);
      rig.send('pressure', ms, null, [80 - 4.8 * cold - leakMPaPerDay * days + swing(1.6)(days) + 0.2 * Math.sin(ms)]);
    }
    return rig;
  }

  test.each([0, 2, 3, 4])('has no leak when it was pumped up on day %d of the week', (firstDay) => {
    expect(runWeeks(firstDay, 0).raised()).toEqual([]);
  });

  test.each([0, 3])('has its leak of 0.7 MPa a day found when it was pumped up on day %d', (firstDay) => {
    expect(runWeeks(firstDay, 0.7).raised()).toContain('pressure-leak');
  });
});
