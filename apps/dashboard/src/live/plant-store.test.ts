import { expect, test, vi } from 'vitest';
import { alarm } from './alarm.fixture.js';
import { PlantStore } from './plant-store.js';

function drive(id: string, value = 0, quality = 'good'): any {
  return { id, name: id, signals: { torque: { value, quality } }, limiter: null, life: { inspectionRequired: false } };
}
const ids = (items: { id: string }[] | null) => items?.map(({ id }) => id);

test('a snapshot replaces all that was known', () => {
  const store = new PlantStore();
  store.applySnapshot({ drives: [drive('f1'), drive('f2')], alarms: [alarm('a')] });
  store.applySnapshot({ drives: [drive('f2')], alarms: [] });
  expect(ids(store.entries.get())).toEqual(['f2']);
  expect([store.drive('f1').get(), store.alarms.get(), store.alarmsOf('f1').get()]).toEqual([null, [], []]);
});

test('a new value wakes the watchers of its drive, once, and no others', () => {
  const store = new PlantStore();
  store.applySnapshot({ drives: [drive('f1'), drive('f2')], alarms: [] });
  const watchers = [store.drive('f1'), store.drive('f2'), store.entries].map((store) => {
    const watcher = vi.fn();
    store.subscribe(watcher);
    return watcher;
  });
  store.updateDrives([drive('f1', 1)]);
  store.updateDrives([drive('f1', 2)]);
  store.publish();
  expect(watchers.map(({ mock }) => mock.calls.length)).toEqual([1, 0, 0]);
  expect(store.drive('f1').get()?.signals.torque?.value).toBe(2);
});

test('a stale signal makes a drive abnormal', () => {
  const store = new PlantStore();
  store.applySnapshot({ drives: [drive('f1', 5, 'stale'), drive('f2')], alarms: [] });
  expect(store.entries.get()?.map(({ abnormal }) => abnormal)).toEqual([true, false]);
});

test('the list puts first what needs a person, and a drive what is worst, in all seven states', () => {
  const store = new PlantStore();
  const high = { priority: 'high' } as const;
  const alarms = [
    alarm('out-of-service', { state: 'out-of-service', ...high }),
    alarm('shelved', { state: 'shelved', shelvedUntil: '2026-03-02T00:00:00Z' }),
    alarm('acknowledged', { state: 'acknowledged', acknowledged: true, ...high }),
    alarm('returned', { state: 'returned', active: false, ...high }),
    alarm('unacknowledged'),
    alarm('suppressed', { state: 'suppressed', suppressedBy: 'limiter-released' }),
    alarm('normal', { state: 'normal', active: false, acknowledged: true }),
  ];
  store.applySnapshot({ drives: [drive('f1')], alarms });
  expect(ids(store.alarms.get())).toEqual(['unacknowledged', 'returned', 'acknowledged', 'out-of-service', 'shelved']);
  expect(ids(store.alarmsOf('f1').get())).toEqual(['acknowledged', 'unacknowledged', 'returned']);
});

test('an alarm leaves with the event that ends it', () => {
  const store = new PlantStore();
  store.applySnapshot({ drives: [drive('f1')], alarms: [alarm('a')] });
  store.updateAlarm(alarm('a', { state: 'normal', active: false, acknowledged: true }));
  expect([store.alarms.get(), store.alarmsOf('f1').get()]).toEqual([[], []]);
});
