import { expect, test } from 'vitest';
import { countAxis, linearAxis, logAxis, type Axis } from './axis.js';

const labels = (axis: Axis, maxCount: number) => axis.ticks(maxCount).map(({ label }) => label);

test('linear ticks are round in the shown unit, and stand at their value in the stored one', () => {
  expect(labels(linearAxis('', -130e3, 260e3, 1000), 5)).toEqual(['−100', '0', '100', '200']);
  expect(labels(linearAxis('', 0, 0.3), 4)).toEqual(['0.0', '0.1', '0.2', '0.3']);
  expect(labels(linearAxis('', 0, 2500), 4)).toEqual(['0', '1\u202f000', '2\u202f000']);
  const tonneMetres = linearAxis('', 0, 196_133, 9806.65);
  expect(tonneMetres.ticks(3).map(({ value }) => tonneMetres.shareOf(value))).toEqual(
    [0, 0.5, 1].map((share) => expect.closeTo(share)),
  );
});

test('labels never come closer than the room allows', () => {
  for (let to = 1; to < 1000; to *= 1.07) {
    const [first, second] = linearAxis('', 0, to).ticks(8);
    expect(second!.value - first!.value).toBeGreaterThanOrEqual(to / 8);
  }
});

test('logarithmic ticks thin out with the room', () => {
  expect(labels(logAxis('', 30e3, 900e3, 1000), 8)).toEqual(['50', '100', '200', '500']);
  expect(labels(logAxis('', 1, 1e12), 3)).toEqual(['1', '10⁵', '10¹⁰']);
  expect(labels(logAxis('', 0.3, 1e4), 20)).toEqual(['1', '10', '100', '1\u202f000', '10⁴']);
  expect(logAxis('', 10, 1000).shareOf(100)).toBeCloseTo(0.5);
});

test('a short logarithmic axis has every 1, 2 and 5, wherever it starts, and a long one no tick outside', () => {
  const round = [10, 20, 50, 100, 200, 500, 1000, 2000];
  for (let from = 11; from < 100; from += 3) {
    const values = (to: number) =>
      logAxis('', from, to)
        .ticks(20)
        .map(({ value }) => value);
    expect(values(from * 30)).toEqual(round.filter((value) => value >= from && value <= from * 30));
    expect(values(from * 1e6)).toEqual([1e2, 1e3, 1e4, 1e5, 1e6, 1e7]);
  }
});

test('a count axis tells none from one, and holds its top', () => {
  const { shareOf } = countAxis('', 12);
  expect([shareOf(0), shareOf(1), shareOf(100)]).toEqual([0, expect.closeTo(0.2, 1), 1]);
  expect(labels(countAxis('', 0), 9)).toEqual(['0', '1', '10']);
});
