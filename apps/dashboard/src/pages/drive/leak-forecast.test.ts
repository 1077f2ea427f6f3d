import { expect, test } from 'vitest';
import { forecastLine } from './leak-forecast.js';

const nowMs = Date.parse('2026-03-01');
const lineTo = (pressureLowAt: string | null) =>
  forecastLine(
    {
      leak: { slopeMPaPerDay: -0.5, pressureLowAt, temperatureCompensated: false },
      pressureBand: { lowMPa: 72, setMPa: 80, highMPa: 88 },
    },
    nowMs,
  );

test('the line meets the low threshold on the forecast date', () => {
  expect(lineTo('2026-03-09')).toEqual({ x: [nowMs, Date.parse('2026-03-09')], mpa: [76, 72] });
});

test('a far date is drawn for three weeks', () => {
  expect(lineTo('2026-03-31')).toEqual({ x: [nowMs, Date.parse('2026-03-22')], mpa: [87, 76.5] });
});

test('no date, or one that has passed, gives no line', () => {
  expect([lineTo(null), lineTo('2026-02-27')]).toEqual([null, null]);
});
