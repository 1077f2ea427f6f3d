import type { AlarmKind } from '@torquetwin/contracts/alarm-kinds.js';
import { msg, worded } from '@torquetwin/messages/message.js';
import { describe, expect, it } from 'vitest';
import { AlarmBook } from './alarm-book.js';
import { AlarmPerformance } from './performance.js';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** Each alarm is on a drive of its own. */
function reportOf(countsPer10Minutes: number[]) {
  const performance = new AlarmPerformance(0, countsPer10Minutes.length * 10 * MINUTE);
  countsPer10Minutes.forEach((count, interval) => {
    for (let i = 0; i < count; i++) {
      performance.add({ atMs: interval * 10 * MINUTE + i, driveId: `d${i}`, kind: 'overspeed', priority: 'medium' });
    }
  });
  return performance.report([], 0);
}

describe('the alarm performance report', () => {
  it('gives the rate, and floods that start over 10 and last down to 5', () => {
    expect(reportOf([10, 11, 5, 12, 4, 0, 0, 14, 0, 6])).toMatchObject({
      alarms: 62,
      byPriority: { high: 0, medium: 62, low: 0 },
      per10Minutes: { mean: 6.2, max: 14, shareOver10: 0.3 },
      floods: [
        { from: '1970-01-01T00:10:00.000Z', to: '1970-01-01T00:40:00.000Z', alarms: 28, peak: 12 },
        { from: '1970-01-01T01:10:00.000Z', to: '1970-01-01T01:20:00.000Z', alarms: 14, peak: 14 },
      ],
      shareOfTimeInFlood: 0.4,
      chattering: [],
    });
  });

  it('ranks the ten most frequent', () => {
    const { topTen } = reportOf([12, 2, 1, 1]);
    expect(topTen.map(({ alarms }) => alarms)).toEqual([4, 2, 1, 1, 1, 1, 1, 1, 1, 1]);
    expect(topTen[0]).toEqual({ driveId: 'd0', kind: 'overspeed', alarms: 4, share: 0.25 });
  });

  it('finds three in any minute, also across the minutes of the clock', () => {
    const performance = new AlarmPerformance(0, HOUR);
    const add = (kind: AlarmKind, ...seconds: number[]) => {
      for (const second of seconds) performance.add({ atMs: second * 1000, driveId: 'f1', kind, priority: 'low' });
    };
    add('signal-lost', 500, 100, 70, 50);
    add('overspeed', 120, 90, 60, 30, 0);
    expect(performance.report([], 0).chattering).toEqual([
      { driveId: 'f1', kind: 'signal-lost', alarms: 4, mostInAMinute: 3 },
    ]);
  });

  it('calls an alarm standing after 24 hours of being active', () => {
    const book = new AlarmBook();
    const reading = { ...worded(msg('text', { text: '' })), value: null, limit: null, unit: null };
    for (const [driveId, atMs] of [
      ['old', 0],
      ['over', 0],
      ['new', 2 * HOUR],
    ] as const) {
      book.report(driveId, { kind: 'overspeed', active: true, atMs, ...reading }, 'low');
    }
    book.report('over', { kind: 'overspeed', active: false, atMs: HOUR }, 'low');
    expect(new AlarmPerformance(0, HOUR).report(book.open(), 25 * HOUR).standing).toMatchObject([{ driveId: 'old' }]);
  });

  it('gives no rate for less than 10 minutes', () => {
    expect(new AlarmPerformance(0, MINUTE).report([], 0).per10Minutes).toEqual({
      mean: null,
      max: 0,
      shareOver10: null,
    });
  });
});
