import { endMs } from '@torquetwin/samples/block.js';
import { describe, expect, it } from 'vitest';
import { VirtualPlc } from './modbus.fixture.js';

/** A PLC that samples at 1 kHz, and shows the present value, then the min, max and number of the last 100 ms. */
function holdingPlc(torqueAt: (ms: number) => number, clock = () => Date.now()) {
  return new VirtualPlc((address) => {
    const count = Math.floor(clock() / 100);
    const samples = Array.from({ length: 100 }, (_, i) => torqueAt(100 * (count - 1) + i));
    return [torqueAt(clock()), Math.min(...samples), Math.max(...samples), 65_530 + count][address] ?? null;
  });
}

const signal = (counter?: number) => ({
  f1: { register: 40_001, type: 'int16', window: { min: 40_002, max: 40_003, counter, length: '100 ms' } },
});
const withoutRepeats = (values: number[]) => values.filter((value, i) => value !== values[i - 1]);

describe.each([
  ['with', 40_004],
  ['without', undefined],
])('a min and max window %s a counter', (_name, counter) => {
  it('gives a 5 ms peak between two polls exactly once, and no cycle that never was', async () => {
    const plc = holdingPlc((ms) => (ms >= 1527 && ms < 1532 ? 470 : ms >= 1005 && ms < 2050 ? 200 : 0));
    const seen = plc.watch({}, signal(counter));
    await plc.run(3000);
    expect(withoutRepeats(seen.values('f1'))).toEqual([0, 200, 470, 200, 0]);
    expect(seen.values('f1').filter((value) => value === 470)).toHaveLength(1);
    expect(seen.warnings()).toEqual([]);
  });

  it('covers the time with no gap, also while nothing changes', async () => {
    const plc = holdingPlc(() => 7);
    const seen = plc.watch({ pollEvery: '30 ms' }, signal(counter));
    await plc.run(5000);
    const blocks = seen.blocks('f1').map((block) => ({ ...block, periodMs: block.periodMs! }));
    expect(blocks.slice(1).map(({ t0Ms }) => t0Ms)).toEqual(blocks.slice(0, -1).map(endMs));
    expect(endMs(blocks.at(-1)!) - blocks[0]!.t0Ms).toBeGreaterThan(4700);
  });

  it('reports registers that change faster than the window', async () => {
    const plc = new VirtualPlc((address) => (address === 1 ? 0 : Date.now()));
    const seen = plc.watch({}, signal(counter));
    await plc.run(2000);
    expect(seen.warnings()).toEqual([expect.stringContaining('change every 20 ms')]);
  });
});

it('gives nothing of a PLC whose window counter stands still', async () => {
  const plc = holdingPlc(
    () => 7,
    () => 1000,
  );
  const seen = plc.watch({}, signal(40_004));
  await plc.run(3000);
  expect([seen.readings, seen.warnings()]).toEqual([[], [expect.stringContaining('counter stands still')]]);
});

it('leaves a gap for windows that went by unread', async () => {
  const plc = holdingPlc(() => 7);
  plc.replyMs = ({ atMs }) => (atMs === 1020 ? 230 : 2);
  const seen = plc.watch({}, signal(40_004));
  await plc.run(1290);
  expect(seen.blocks('f1').slice(-2)).toMatchObject([
    { t0Ms: 902, periodMs: 50 },
    { t0Ms: 1150, periodMs: 50 },
  ]);
  expect(seen.warnings()).toEqual([expect.stringContaining('went by unread')]);
});

it('takes a min above the max for bad samples', async () => {
  const plc = new VirtualPlc((address) => (address === 1 ? 9 : 1));
  const seen = plc.watch({}, signal());
  await plc.run(50);
  expect([seen.values('f1'), seen.warnings()]).toEqual([[NaN, NaN], [expect.stringContaining('`min` is above')]]);
});
