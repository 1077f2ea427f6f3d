import { expect, test } from 'vitest';
import { parsePressure } from './parse-pressure.js';

const BAR = { name: 'bar', size: 0.1 };

test.each([
  ['800', 80],
  [' 801.5 ', 80.15],
  ['801,5', 80.15],
  ['1\u202f000', 100],
])('%j bar is %s MPa', (typed, mpa) => {
  expect(parsePressure(typed, BAR)).toEqual({ mpa });
});

test.each(['', '0', '-800', '8e2', '800 bar', '1,000', '11.600', '1.2.3'])('%j is refused', (typed) => {
  expect(parsePressure(typed, BAR)).toEqual({ fault: expect.any(String) });
});
