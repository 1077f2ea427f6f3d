import { expect, it } from 'vitest';
import { median, upperMedian } from './median.js';
import { withNoise } from './passes/pass.fixture.js';

it('gives the middle of the sorted values, with and without ties, and leaves them as they are', () => {
  expect(median([])).toBeNull();
  expect(upperMedian([])).toBeNull();
  for (let length = 1; length < 60; length++) {
    const noise = withNoise(new Array(length).fill(10), 2, length);
    for (const values of [noise, noise.map(Math.round)]) {
      const sorted = values.toSorted((a, b) => a - b);
      expect(median(Object.freeze(values))).toBe((sorted[(length - 1) >> 1]! + sorted[length >> 1]!) / 2);
      expect(upperMedian(values)).toBe(sorted[length >> 1]);
    }
  }
});
