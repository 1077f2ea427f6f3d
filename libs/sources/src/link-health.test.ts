import { msg } from '@torquetwin/messages/message.js';
import { VirtualTimeScheduler } from 'rxjs';
import { expect, it } from 'vitest';
import { LinkHealth } from './link-health.js';
import { recordingContext } from './source.fixture.js';

function newHealth() {
  const scheduler = new VirtualTimeScheduler();
  const { context, logs } = recordingContext(scheduler);
  return { scheduler, logs, health: new LinkHealth({ id: 'plc', type: 'modbus-tcp', address: 'here' }, context) };
}

it.each([
  [20, 50],
  [20_000, 0.05],
])('gives the rate of a poll every %d ms whenever it is asked, and 0 once the polls have ended', (periodMs, rateHz) => {
  const { scheduler, health } = newHealth();
  const rates = new Set<number | null>();
  for (let poll = 0; poll < 600; poll++) {
    health.good();
    scheduler.frame += periodMs / 2;
    rates.add(health.report().rateHz);
    scheduler.frame += periodMs / 2;
  }
  expect([...rates]).toEqual([null, rateHz]);
  scheduler.frame += 5000 + 3 * periodMs;
  expect(health.report().rateHz).toBe(0);
});

it('counts every fault, and logs one that lasts only every five minutes', () => {
  const { scheduler, logs, health } = newHealth();
  for (; scheduler.frame <= 300_000; scheduler.frame += 1000) health.fault('address', msg('link.unknown-host'));
  expect([health.report().errors, logs.map(({ repeats }) => repeats)]).toEqual([301, [undefined, 299]]);
});
