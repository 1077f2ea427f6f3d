import { openDatabase } from '@torquetwin/storage/database.js';
import { emptyFolder } from '@torquetwin/storage/folder.fixture.js';
import { Tables } from '@torquetwin/storage/tables.js';
import { describe, expect, it, onTestFinished } from 'vitest';
import { secondsOf, waveformsOf } from './batch.js';
import { stateFact } from './saved.js';
import { Unsaved } from './unsaved.js';

function queue() {
  const db = openDatabase(emptyFolder());
  onTestFinished(() => void db.close());
  const tables = new Tables(db);
  const unsaved = new Unsaved(tables);
  const add = (t0Ms: number, ...values: number[]) => {
    const stretch = { signal: 'torque', t0Ms, periodMs: 100, values: Float64Array.from(values), late: false };
    unsaved.add({ driveId: 'd', facts: [{ type: 'stretch', stretch }] });
  };
  return { tables, unsaved, add };
}

describe('the queue to the writer', () => {
  it('offers a batch that failed again, with what has come since', () => {
    const { unsaved, add } = queue();
    add(0, 1, 2);
    unsaved.seal();
    add(200, 3);
    unsaved.failed();
    expect(unsaved.seal()).toMatchObject({ sequence: 2, series: [{ values: Float64Array.of(1, 2, 3) }] });
    unsaved.saved(0);
    expect(unsaved.seal()).toEqual({ sequence: 3, series: [], facts: [] });
  });

  it('gives a waveform once while the writer has committed it and not yet said so', () => {
    const { tables, unsaved, add } = queue();
    add(0, 1, 2);
    tables.waveforms.add('d', 'torque', waveformsOf(unsaved.seal().series[0]!));
    add(200, 3);
    add(900, 4);
    expect(unsaved.waveforms('d', 'torque', 0, 500).flatMap(({ values }) => [...values])).toEqual([1, 2, 3]);
  });

  it('keeps only the trend of what comes when it is full', () => {
    const { unsaved, add } = queue();
    unsaved.maxBytes = 1;
    add(0, 1, 2);
    add(200, 9, NaN);
    const series = unsaved.seal().series[0]!;
    expect([...series.values]).toEqual([1, 2]);
    expect([...secondsOf(series).byStartMs]).toEqual([[0, { min: 1, max: 9, sum: 12, count: 3 }]]);
    expect(unsaved.overflow).toEqual({ samples: 2, withoutTrend: 0 });
  });

  it('keeps 300,000 seconds of trend at most, and counts the rest', () => {
    const { unsaved, add } = queue();
    unsaved.maxBytes = -1;
    for (let second = 0; second < 300_005; second++) add(second * 1000, 1);
    expect(unsaved.seal().series[0]!.seconds.size).toBe(300_000);
    expect(unsaved.overflow).toEqual({ samples: 300_005, withoutTrend: 5 });
  });

  it('gives the latest state, saved or not', () => {
    const { tables, unsaved } = queue();
    tables.states.save('k', 'old');
    expect(unsaved.state('k')).toBe('old');
    unsaved.add({ driveId: null, facts: [stateFact('k', new Map([[1, NaN]]))] });
    expect(unsaved.state('k')).toEqual(new Map([[1, NaN]]));
  });
});
