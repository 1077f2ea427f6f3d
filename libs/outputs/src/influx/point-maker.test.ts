import { expect, it } from 'vitest';
import { emptyDatabase } from '@torquetwin/storage/folder.fixture.js';
import { Buckets } from '@torquetwin/storage/series/buckets.js';
import { TrendTable } from '@torquetwin/storage/series/trend-table.js';
import { PointMaker, touch, type TouchedSeconds } from './point-maker.js';

const T0 = 1_797_800_000_000;

it('sends a second once it is over, and whole again when late data adds to it', () => {
  const db = emptyDatabase();
  let touched: TouchedSeconds = new Map();
  function checkpoint(nowMs: number, t0Ms: number, periodMs: number, ...values: number[]) {
    const waveform = { t0Ms: T0 + t0Ms, periodMs, values: Float64Array.from(values) };
    const seconds = new Buckets(1000);
    seconds.addSamples(waveform);
    new TrendTable(db).add('f1', 'torque', seconds);
    touch(touched, 'f1', 'torque', waveform);
    const { points, open } = new PointMaker(db, false).signals(touched, T0 + nowMs);
    touched = open;
    return points.map(({ timestamp, fields }) => [Number(timestamp.slice(0, -6)) - T0, fields]);
  }
  expect(checkpoint(1500, 500, 250, 1, 3, 10)).toEqual([[0, { min: 1, mean: 2, max: 3, samples: 2 }]]);
  expect(checkpoint(2500, 1500, 500, 20, NaN)).toEqual([[1000, { min: 10, mean: 15, max: 20, samples: 2 }]]);
  expect(checkpoint(9000, 0, 5000, 8, 4)).toEqual([
    [0, { min: 1, mean: 4, max: 8, samples: 3 }],
    [5000, { min: 4, mean: 4, max: 4, samples: 1 }],
  ]);
  expect(touched.size).toBe(0);
});
