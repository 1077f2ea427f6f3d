import { expect, test } from 'vitest';
import { HeartbeatMonitor } from './heartbeat-monitor.js';

/** The age after `beats` heartbeats a second apart, by a daemon whose clock is far from the page's. */
function ageAfter(beats: number, lateMs: (beat: number) => number) {
  const monitor = new HeartbeatMonitor(0);
  for (let beat = 1; beat <= beats; beat++) monitor.beat(1.7e12 + beat * 1000, beat * 1000 + lateMs(beat));
  return monitor.ageMs(beats * 1000 + lateMs(beats));
}

test('clocks that drift apart by 100 ppm for a day are no lost connection', () => {
  expect(ageAfter(86_400, (beat) => beat * 0.1)).toBeLessThan(1);
});

test('a link that delivers ever later is found out', () => {
  expect(ageAfter(11, (beat) => (beat - 1) * 300)).toBeGreaterThan(2900);
});
