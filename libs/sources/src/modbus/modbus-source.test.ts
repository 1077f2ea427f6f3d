import { describe, expect, it, vi } from 'vitest';
import { longestGapMs, VirtualPlc } from './modbus.fixture.js';

const at = (address: number, keys = {}) => ({ table: 'holding', address, type: 'int16', ...keys });
const SERIAL = { path: '/dev/null', baudRate: 115_200 };

describe('the schedule', () => {
  it('does not drift, whatever the replies take', async () => {
    const plc = new VirtualPlc(() => 0);
    plc.replyMs = ({ atMs }) => 1 + ((atMs / 20) % 17);
    const seen = plc.watch({}, { f1: at(0) });
    await plc.run(11_999);
    expect(plc.requests.map(({ atMs }) => atMs)).toEqual(Array.from({ length: 600 }, (_, i) => 20 * i));
    expect(seen.health()).toMatchObject({ connected: true, rateHz: expect.closeTo(50, 0), errors: 0 });
  });

  it('makes up for a slow reply with one poll, not a burst', async () => {
    const plc = new VirtualPlc(() => 0);
    plc.replyMs = ({ atMs }) => (atMs === 20 ? 205 : 2);
    plc.watch({}, { f1: at(0) });
    await plc.run(265);
    expect(plc.requests.map(({ atMs }) => atMs)).toEqual([0, 20, 225, 240, 260]);
  });

  it('reports the rate that a slow link really reaches', async () => {
    const plc = new VirtualPlc(() => 0);
    plc.replyMs = () => 100;
    const seen = plc.watch({}, { f1: at(0) });
    await plc.run(30_000);
    expect(seen.health().rateHz).toBeCloseTo(10, 0);
    expect(seen.warnings()).toEqual([expect.stringMatching(/allows (10|9\.9\d*) polls a second in place of 50/)]);
  });

  it('polls on when the clock is set back', async () => {
    const plc = new VirtualPlc(() => 0);
    const seen = plc.watch({ requestPause: '5 ms' }, { f1: at(0) });
    await plc.run(1010);
    vi.setSystemTime(-3_600_000);
    await plc.run(1000);
    expect(seen.values('f1').length).toBeGreaterThanOrEqual(100);
  });

  it('keeps the pauses after connecting and between requests', async () => {
    const plc = new VirtualPlc(() => 0);
    plc.watch(
      { pollEvery: '1 s', connectPause: '300 ms', requestPause: '50 ms' },
      { a: at(0), b: at(50), c: at(0, { unitId: 2 }) },
    );
    await plc.run(999);
    expect(plc.requests.map(({ atMs }) => atMs)).toEqual([300, 352, 404]);
  });
});

describe('addresses', () => {
  it('reads one register for address 0, 40001 and 400001', async () => {
    const plc = new VirtualPlc((address) => 700 + address);
    const seen = plc.watch(
      {},
      { a: at(0), b: { register: 40_001, type: 'int16' }, c: { register: 400_001, type: 'int16' } },
    );
    await plc.run(10);
    expect(['a', 'b', 'c'].flatMap(seen.values)).toEqual([700, 700, 700]);
    expect(plc.requests).toMatchObject([{ table: 'holding', address: 0, count: 1 }]);
  });

  it('splits a read with an illegal address between two signals, once, and merges it again later', async () => {
    const plc = new VirtualPlc((address) => (address === 1 ? null : address));
    const seen = plc.watch({ pollEvery: '1 s' }, { a: at(0), b: at(2) });
    await plc.run(2500);
    expect([seen.values('a'), seen.values('b'), seen.warnings()]).toEqual([[0, 0, 0], [2, 2, 2], []]);
    expect(plc.requests.map(({ count }) => count)).toEqual([3, 1, 1, 1, 1, 1, 1]);
    plc.word = (address) => address;
    await plc.run(300_000);
    expect(plc.requests.at(-1)?.count).toBe(3);
  });

  it('marks only the signal at an illegal address, and logs it once', async () => {
    const plc = new VirtualPlc((address) => (address === 1 ? null : 5));
    const seen = plc.watch({}, { a: at(0), b: at(1), c: at(2) });
    await plc.run(1999);
    expect(['a', 'b', 'c'].map(seen.values)).toEqual([5, NaN, 5].map((value) => Array<number>(100).fill(value)));
    expect(seen.warnings()).toEqual([
      'Cannot read torque of b from unit 1 of plc at 127.0.0.1:502, holding register at address 1 (40002): no such address.',
    ]);
  });
});

describe('a dead unit', () => {
  const SIGNALS = { alive: at(0), dead: at(0, { unitId: 2 }) };

  it.each([
    ['TCP', {}, 360],
    ['a serial line', SERIAL, 1110],
  ])('costs the others little on %s, and is found again', async (_name, source, gapMs) => {
    const plc = new VirtualPlc((_, unitId) => unitId);
    plc.replyMs = ({ unitId, atMs }) => (unitId === 2 && atMs < 100_000 ? Infinity : 2);
    const seen = plc.watch({ ...source, pollEvery: '100 ms' }, SIGNALS);
    await plc.run(100_000);
    expect(seen.values('alive').length).toBeGreaterThan(0.97 * 1000);
    expect(longestGapMs(seen.blocks('alive'))).toBeLessThan(gapMs);
    expect(seen.values('dead')).toEqual([]);
    expect(seen.source.health()).toMatchObject([
      { id: 'plc', connected: true, rateHz: expect.closeTo(10, -1) },
      { id: 'plc/1', connected: true, errors: 0 },
      { id: 'plc/2', connected: false, lastGoodAt: null, lastError: { message: expect.stringContaining('unit 2') } },
    ]);
    expect(seen.warnings()).toHaveLength(1);
    await plc.run(12_000);
    expect(seen.values('dead').at(-1)).toBe(2);
  });

  it.each([Infinity, 1])('is told from a slow one, with %d connections to be had', async (maxConnections) => {
    const plc = new VirtualPlc((_, unitId) => unitId);
    Object.assign(plc, { maxConnections });
    plc.replyMs = ({ unitId }) => (unitId === 2 ? 600 : 2);
    const seen = plc.watch({ pollEvery: '1 s' }, SIGNALS);
    await plc.run(10_000);
    expect(seen.values('dead').length).toBeGreaterThanOrEqual(9);
    expect(seen.warnings()).toEqual([]);
  });

  it('leaves no connection open when the source stops while it is tried', async () => {
    const plc = new VirtualPlc(() => 0);
    plc.replyMs = ({ unitId }) => (unitId === 2 ? Infinity : 2);
    const seen = plc.watch({}, SIGNALS);
    await plc.run(500);
    expect(plc.connections).toBe(2);
    await seen.source.stop();
    expect(plc.connections).toBe(0);
  });
});

describe('a heartbeat', () => {
  const SOURCE = { heartbeat: { register: 40_002, timeout: '2 s' } };
  /** Counts half seconds while the PLC runs. */
  const beating = (runs: (ms: number) => boolean) => (address: number) =>
    address === 1 && runs(Date.now()) ? Math.floor(Date.now() / 500) : 77;

  it('stops the samples of a PLC that answers but does not run, until it runs again', async () => {
    const plc = new VirtualPlc(beating((ms) => ms < 5000 || ms >= 20_000));
    const seen = plc.watch(SOURCE, { f1: at(0), other: at(0, { unitId: 2 }) });
    await plc.run(19_000);
    expect(seen.blocks('f1').at(-1)?.t0Ms).toBeCloseTo(7000, -2);
    expect(seen.blocks('other').at(-1)?.t0Ms).toBeCloseTo(19_000, -2);
    expect(seen.source.health()[1]).toMatchObject({
      connected: false,
      lastError: { message: expect.stringMatching(/heartbeat.*2 s/) },
    });
    await plc.run(1100);
    expect(seen.blocks('f1').at(-1)?.t0Ms).toBeGreaterThan(20_000);
    expect(seen.source.health()[1]?.connected).toBe(true);
  });

  it.each([
    ['was stopped from the start', beating(() => false)],
    ['lacks the register', (address: number) => (address === 1 ? null : 77)],
  ])('never believes a PLC that %s', async (_name, word) => {
    const plc = new VirtualPlc(word);
    const seen = plc.watch(SOURCE, { f1: at(0) });
    await plc.run(5000);
    expect(seen.readings).toEqual([]);
    expect(seen.health()).toMatchObject({
      connected: false,
      lastError: { message: expect.stringContaining('heartbeat') },
    });
  });

  it('does not take a change across an outage for a beat', async () => {
    const plc = new VirtualPlc(beating((ms) => ms < 5000));
    plc.replyMs = ({ atMs }) => (atMs > 3000 && atMs < 10_000 ? Infinity : 2);
    const seen = plc.watch(SOURCE, { f1: at(0) });
    await plc.run(15_000);
    expect(seen.blocks('f1').at(-1)?.t0Ms).toBeCloseTo(3000, -2);
  });
});

it('sends a product when it changes, keeps it through a short outage, and ends it in a long one', async () => {
  const plc = new VirtualPlc(() => (Date.now() < 1000 ? 41 : 42));
  plc.replyMs = ({ atMs }) => ((atMs > 2000 && atMs < 5000) || atMs > 8000 ? Infinity : 2);
  const seen = plc.watch({}, { f1: at(0, { name: 'product' }) });
  await plc.run(17_000);
  expect(seen.labels('f1')).toEqual(['41', '42']);
  await plc.run(4000);
  expect(seen.labels('f1')).toEqual(['41', '42', '']);
});

it('takes new signals in the middle of a poll, and the untouched one misses nothing', async () => {
  const plc = new VirtualPlc((address, unitId) => 10 * unitId + address);
  const seen = plc.watch({}, { same: at(0), changed: at(1), gone: at(0, { unitId: 2 }) });
  await plc.run(41);
  seen.rebind({ same: at(0), changed: at(1, { scale: 2 }), added: at(0, { unitId: 3 }) });
  await plc.run(58);
  expect(seen.values('same')).toEqual([10, 10, 10, 10, 10]);
  expect(seen.values('changed')).toEqual([11, 11, 22, 22]);
  expect(seen.values('gone')).toEqual([20, 20]);
  expect(seen.values('added')).toEqual([30, 30, 30]);
  expect(seen.source.health().map(({ id }) => id)).toEqual(['plc', 'plc/1', 'plc/3']);
});
