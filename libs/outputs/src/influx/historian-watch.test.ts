import { expect, it } from 'vitest';
import { HistorianWatch } from './historian-watch.js';

const SETTINGS: any = { storage: { influx: { behindAfterMs: 60_000 } } };
const WELL = { ok: true, lagSeconds: 0, dropped: 7, setAside: 0, lastError: { message: 'It is down.' } };
const BEHIND = 'InfluxDB is more than 60 s behind; the points are kept until it takes them.';

it('tells each change once, waits for a first try, and clears at half the limit', () => {
  const watch = new HistorianWatch();
  const judge = (state: object) => {
    const condition = watch.judge({ ...WELL, ...state } as any, SETTINGS, 0);
    return condition && (condition.active ? condition.message : 'cleared');
  };
  expect(judge({ ok: null, lagSeconds: 900 })).toBeNull();
  expect(judge({})).toBe('cleared');
  expect(judge({ ok: false, lagSeconds: 59 })).toBeNull();
  expect(judge({ ok: false, lagSeconds: 61 })).toBe(`${BEHIND} It is down.`);
  expect(judge({ ok: false, lagSeconds: 99, dropped: 8 })).toMatch(/^The outbox for InfluxDB is full.* It is down\.$/);
  expect(judge({ lagSeconds: 31, dropped: 8 })).toBe(`${BEHIND} It is catching up.`);
  expect(judge({ lagSeconds: 29, dropped: 8, setAside: 1 })).toContain('set aside');
  expect(judge({ dropped: 8 })).toBe('cleared');
});
