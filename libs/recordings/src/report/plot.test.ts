import { expect, it } from 'vitest';
import { linearAxis, logAxis, timeAxis, type Axis } from './plot.js';

const labels = ({ ticks }: Axis) => ticks.map(([, label]) => label);

it('ends an axis on round values, also for a signal that never changes', () => {
  expect(labels(linearAxis('', -30, 930))).toEqual(['-200', '0', '200', '400', '600', '800', '1,000']);
  expect(linearAxis('', 0, 0).share(0)).toBe(0);
  expect(labels(logAxis('', -0.5, 4))).toEqual(['1', '10', '100', '10³', '10⁴']);
});

it.each([
  [60, '06:00:00.010'],
  [600, '06:00:00.1'],
  [60_000, '06:00:15'],
  [30 * 60_000, '06:05'],
  [36 * 3_600_000, '01-31 12:00'],
  [6 * 86_400_000, '2026-02-02'],
])('labels %d ms of time with the digits that change', (spanMs, second) => {
  const fromMs = Date.UTC(2026, 0, 31, 6);
  expect(labels(timeAxis(fromMs, fromMs + spanMs, true))[1]).toBe(second);
});

it('never has more times than there is room for, nor none', () => {
  for (let spanMs = 10; spanMs < 1e11; spanMs *= 1.1) {
    const counts = [true, false].map((dated) => timeAxis(1.7e12, 1.7e12 + spanMs, dated, 5).ticks.length);
    expect(Math.max(...counts)).toBeLessThanOrEqual(5);
    expect(Math.min(...counts)).toBeGreaterThan(0);
  }
});
