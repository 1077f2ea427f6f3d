import { expect, test } from 'vitest';
import { dueIn } from './due.js';
import { twoDigitShare } from './quantity.js';

const plain = (text: string) => text.replace(/\s/g, ' ');

test.each([
  [null, '—'],
  [0, '0'],
  [1e-12, '< 0.000001'],
  [2.84e-7, '0.000028'],
  [9.99e-7, '0.00010'],
  [0.032, '3.2'],
  [1, '100'],
])('a share of %s is %s %%', (share, digits) => {
  expect(plain(twoDigitShare(share).digits)).toBe(digits);
});

test.each([
  ['2026-02-01', 'now'],
  ['2026-03-01', 'now'],
  ['2026-03-02', 'in 1 day'],
  ['2026-10-31', 'in 8 months'],
  ['2029-02-01', 'in 2 years'],
  ['9999-12-31', 'in over 100 years'],
])('late on 2026-03-01, %s is %s', (date, text) => {
  expect(dueIn(date, Date.parse('2026-03-01T23:59:00Z'))).toBe(text);
});
