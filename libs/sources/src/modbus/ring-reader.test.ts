import type { SampleBlock } from '@torquetwin/samples/block.js';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { VirtualPlc } from './modbus.fixture.js';

const SIZE = 256;
const SIGNAL = { f1: { register: 40_001, type: 'uint16', ring: { size: SIZE, rate: '1 kHz' } } };

/** A PLC whose sample n has the value n modulo 65536, so that a lost, doubled or overwritten one shows. */
function ringPlc(written: (ms: number) => number = (ms) => ms, starts: (ms: number) => number = () => 1) {
  return new VirtualPlc((address) => {
    const count = Math.floor(written(Date.now()));
    const header = [Math.floor(count / 65_536), count % 65_536, starts(Date.now()), SIZE];
    // One sample more is in its slot already, and not counted yet.
    const slot = address - header.length;
    return header[address] ?? (slot < SIZE ? (count - ((((count - slot) % SIZE) + SIZE) % SIZE)) % 65_536 : null);
  });
}

const endOf = ({ t0Ms, periodMs, values }: SampleBlock) => t0Ms + values.length * periodMs!;
/** The places where a sample is not the one after the last. */
const breaks = (values: number[]) =>
  values.flatMap((value, i) => (i > 0 && value !== (values[i - 1]! + 1) % 65_536 ? [[values[i - 1], value]] : []));
const seams = (blocks: SampleBlock[]) =>
  blocks.slice(1).filter(({ t0Ms }, i) => Math.abs(t0Ms - endOf(blocks[i]!)) > 1e-6);

it('gives every sample once and evenly spaced, across the wrap of the counter', async () => {
  const plc = ringPlc((ms) => 2 ** 32 - 1000 + ms);
  plc.replyMs = ({ atMs }) => 1 + (atMs % 7);
  const seen = plc.watch({ pollEvery: '70 ms', maxRegisters: 50 }, SIGNAL);
  await plc.run(3000);
  expect(seen.values('f1').length).toBeGreaterThan(2900);
  expect([breaks(seen.values('f1')), seams(seen.blocks('f1')), seen.warnings()]).toEqual([[], [], []]);
  expect(new Set(seen.blocks('f1').map(({ periodMs }) => periodMs))).toEqual(new Set([1]));
  expect(Math.max(...plc.requests.map(({ count }) => count))).toBe(50);
});

it.each([5, 6, 7])('never gives a slot that was overwritten during the read (seed %d)', async (seed) => {
  const plc = ringPlc();
  const delays = fc.sample(fc.oneof({ arbitrary: fc.constant(2), weight: 4 }, fc.integer({ min: 20, max: 300 })), {
    seed,
    numRuns: 997,
  });
  plc.replyMs = () => delays[plc.requests.length % delays.length]!;
  const seen = plc.watch({}, SIGNAL);
  await plc.run(15_000);
  const blocks = seen.blocks('f1');
  // Sample n was taken at n ms, so each value must equal its own stamp.
  const misplaced = blocks.filter(({ t0Ms, periodMs, values }) =>
    values.some((value, i) => Math.abs(value - t0Ms - i * periodMs!) > 1),
  );
  expect(misplaced).toEqual([]);
  expect(seen.values('f1').length).toBeGreaterThan(5000);
  expect(seen.warnings()).toContainEqual(expect.stringContaining('overwritten before they could be read'));
});

it('loses nothing in an outage shorter than the buffer, and leaves a true gap after a longer one', async () => {
  const plc = ringPlc();
  plc.replyMs = ({ atMs }) => ((atMs >= 1000 && atMs < 1010) || (atMs >= 2000 && atMs < 5000) ? Infinity : 2);
  const seen = plc.watch({ timeout: '50 ms' }, SIGNAL);
  await plc.run(6000);
  expect(breaks(seen.values('f1'))).toEqual([[expect.closeTo(2000, -2), expect.closeTo(4850, -3)]]);
  const [resumed] = seams(seen.blocks('f1'));
  expect(resumed!.t0Ms).toBe(resumed!.values[0]);
});

it.each([
  ['counts its starts', (ms: number) => (ms < 1000 ? 1 : 2), 'has restarted'],
  ['does not count its starts', () => 0, 'counter jumped'],
])('follows the restart of a PLC that %s, and gives no old slot', async (_name, starts, warning) => {
  const plc = ringPlc((ms) => (ms < 1000 ? 50_000 + ms : ms - 1000), starts);
  const seen = plc.watch({}, SIGNAL);
  await plc.run(2000);
  expect(breaks(seen.values('f1'))).toEqual([[expect.closeTo(50_980, -2), expect.closeTo(0, -2)]]);
  expect(seen.warnings()).toEqual([expect.stringContaining(warning)]);
});

it('passes over one counter that was read between its two words', async () => {
  const plc = ringPlc((ms) => (ms === 502 ? 65_536 + ms : ms));
  const seen = plc.watch({}, SIGNAL);
  await plc.run(1000);
  expect([breaks(seen.values('f1')), seen.warnings()]).toEqual([[], []]);
});

it.each([0.997, 1.003])('keeps in step with a PLC whose clock runs at %d', async (clock) => {
  const plc = ringPlc((ms) => clock * ms);
  const seen = plc.watch({ pollEvery: '80 ms' }, SIGNAL);
  await plc.run(40_000);
  const blocks = seen.blocks('f1');
  expect([breaks(seen.values('f1')), seams(blocks), seen.warnings()]).toEqual([[], [], []]);
  expect(Math.max(...blocks.map((block) => Math.abs(block.receivedAtMs - endOf(block))))).toBeLessThan(70);
});

it('gives nothing while the PLC stands still, and stamps what follows with its own time', async () => {
  const plc = ringPlc((ms) => (ms < 1000 ? ms : Math.max(1000, ms - 5000)));
  const seen = plc.watch({}, SIGNAL);
  await plc.run(7000);
  expect(breaks(seen.values('f1'))).toEqual([]);
  expect(seams(seen.blocks('f1'))).toMatchObject([{ t0Ms: expect.closeTo(6000, -1) }]);
  expect(seen.warnings()[0]).toMatch(/counter stands still; is the PLC running\?$/);
});

it("follows the daemon's clock when it is set back", async () => {
  let shiftMs = 0;
  const plc = ringPlc((ms) => ms + shiftMs);
  const seen = plc.watch({}, SIGNAL);
  await plc.run(1010);
  shiftMs = 60_000;
  vi.setSystemTime(Date.now() - shiftMs);
  await plc.run(1000);
  expect(breaks(seen.values('f1'))).toEqual([]);
  expect(endOf(seen.blocks('f1').at(-1)!)).toBeCloseTo(Date.now(), -2);
});

it.each([
  ['a wrong address', { register: 40_002 }, /gives its size as \d+, not 256/],
  ['a wrong word order', { order: 'CDAB' }, /jumped.*`order`/],
])('gives no sample with %s', async (_name, keys, warning) => {
  const plc = ringPlc((ms) => 1000 + ms / 2 + (ms % 2));
  plc.word = ((word) => (address: number) => (address === 4 ? 9 : word(address, 1)))(plc.word);
  const seen = plc.watch({}, { f1: { ...SIGNAL.f1, ...keys } });
  await plc.run(1000);
  expect([seen.values('f1'), seen.warnings()]).toEqual([[], [expect.stringMatching(warning)]]);
});

it('reports a wrong rate', async () => {
  const plc = ringPlc((ms) => ms / 2);
  const seen = plc.watch({}, SIGNAL);
  await plc.run(5000);
  expect(seen.warnings()).toEqual([expect.stringContaining('500 samples a second of late, not 1000')]);
});

it('keeps its place when other signals are changed', async () => {
  const plc = ringPlc();
  const seen = plc.watch({}, SIGNAL);
  await plc.run(503);
  seen.rebind({ ...SIGNAL, f2: { register: 40_003, type: 'int16' } });
  await plc.run(500);
  expect([breaks(seen.values('f1')), seams(seen.blocks('f1')), seen.values('f2')[0]]).toEqual([[], [], 1]);
});
