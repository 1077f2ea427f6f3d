import { expect, test } from 'vitest';
import { trendColumns } from './trend-columns.js';

function trend(stepMs: number, startsMs: number[]) {
  const items = startsMs.map((ms, index) => ({ at: new Date(ms).toISOString(), min: 0, mean: 1, max: index + 2 }));
  return { items, stepSeconds: stepMs / 1000, next: null, unit: 'Nm', notice: null, codedNotice: null };
}

test('a missing interval is a gap, and one that stands alone keeps its width', () => {
  const { x, max } = trendColumns(trend(1000, [0, 1000, 3000]));
  expect(max).toEqual([2, 3, null, 4, 4]);
  expect(x).toEqual([500, 1500, 2500, 3000, 4000]);
});

test('zoomed in on a 20 Hz signal, only missing samples are a gap', () => {
  expect(trendColumns(trend(1, [0, 50, 100, 400, 450]), 50).max).toEqual([2, 3, 4, null, 5, 6]);
});
