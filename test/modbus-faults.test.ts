import { watchModbus } from '@torquetwin/sources/modbus/modbus.fixture.js';
import { describe, expect, it } from 'vitest';
import { startUnrulyPlc, type PlcRequest } from './support/unruly-plc.js';

const at = (address: number, keys = {}) => ({ table: 'holding', address, type: 'uint16', ...keys });
/** Two requests of the same length, so that the reply to one would pass for the other's. */
const PAIR = { a: at(100), b: at(200) };
const send = ({ socket }: PlcRequest, bytes: Buffer | number[]) => socket.write(Buffer.from(bytes));

describe.each(['tcp', 'rtu'] as const)('a misbehaving device with %s framing', (framing) => {
  const type = framing === 'tcp' ? 'modbus-tcp' : 'modbus-rtu-over-tcp';

  async function watch(signals: Parameters<typeof watchModbus>[1] = PAIR, source = {}) {
    const plc = await startUnrulyPlc((address) => address, framing);
    const seen = watchModbus({ type, port: plc.port, pollEvery: '5 ms', timeout: '150 ms', ...source }, signals);
    const more = async (id: string, count = 5) => {
      const wanted = seen.values(id).length + count;
      await expect.poll(() => seen.values(id).length, { interval: 10 }).toBeGreaterThanOrEqual(wanted);
    };
    return { plc, seen, more, sound: plc.serve };
  }

  it.each<[string, (request: PlcRequest) => unknown]>([
    ['silence', () => undefined],
    ['a reset', ({ socket }) => socket.resetAndDestroy()],
    ['a close in the middle of a reply', (request) => request.socket.end(request.sound().subarray(0, 4))],
    ['garbage', (request) => send(request, Buffer.from('HTTP/1.1 400 Bad Request\r\n\r\n'))],
    ['a frame of no length', (request) => send(request, Array<number>(12).fill(0))],
    ['too few bytes', (request) => send(request, request.frame([3, 0]))],
    ['a wrong byte count', (request) => send(request, request.frame([3, 1, 9, 9]))],
    ['a byte count past the end', (request) => send(request, request.frame([3, 250, 9, 9]))],
    ['too many bytes', (request) => send(request, request.frame([3, 4, 9, 9, 9, 9]))],
    ['another function', (request) => send(request, request.frame([4, 2, 9, 9]))],
    ['being busy', (request) => send(request, request.frame([0x83, 6]))],
  ])('recovers alone from %s, and gives no wrong value', async (_name, fault) => {
    const { plc, seen, more, sound } = await watch();
    await more('b', 1);
    plc.serve = (request) => {
      plc.serve = sound;
      return fault(request);
    };
    await expect.poll(() => seen.health().errors, { interval: 10 }).toBeGreaterThan(0);
    await more('b');
    expect([new Set(seen.values('a')), new Set(seen.values('b'))]).toEqual([new Set([100]), new Set([200])]);
    expect(seen.warnings().join()).not.toMatch(/internal fault|undefined|\[object/);
  });

  it('never takes a late reply for the next one, even when a gateway passes it to the next connection', async () => {
    const { plc, seen, more } = await watch();
    await more('b', 1);
    // A device that is one reply behind, and catches up when it is asked again.
    let held: Buffer | null = null;
    let lateOnes = 2;
    plc.serve = (request) => {
      if (!held && request.address === 200 && lateOnes > 0 && lateOnes--) return (held = request.sound());
      if (!held) return send(request, request.sound());
      send(request, held);
      held = null;
      return setTimeout(() => send(request, request.sound()), 20);
    };
    await expect.poll(() => lateOnes === 0 && !held).toBe(true);
    await more('b');
    expect([new Set(seen.values('a')), new Set(seen.values('b'))]).toEqual([new Set([100]), new Set([200])]);
  });

  it('puts together a reply that comes byte by byte', async () => {
    const { plc, seen, more } = await watch(PAIR, { timeout: '20 s' });
    // One after the other: timers of different lengths can fire out of order when they are late.
    const trickle = (request: PlcRequest, bytes: Buffer) => {
      send(request, bytes.subarray(0, 1));
      if (bytes.length > 1) setTimeout(trickle, 2, request, bytes.subarray(1));
    };
    plc.serve = (request) => trickle(request, request.sound());
    await more('b', 2);
    expect([seen.values('a')[1], seen.values('b')[1], seen.warnings()]).toEqual([100, 200, []]);
  });

  it('stamps nothing anew while the cable is out and the socket open, and stops without waiting for it', async () => {
    const { plc, seen, more } = await watch();
    await more('b', 1);
    const before = plc.requests.length;
    plc.serve = () => undefined;
    await expect.poll(() => plc.requests.length).toBeGreaterThan(before);
    const count = seen.readings.length;
    await expect.poll(() => plc.requests.length).toBeGreaterThan(before + 2);
    expect(seen.readings).toHaveLength(count);
    expect(seen.health()).toMatchObject({
      connected: false,
      lastError: { message: expect.stringContaining('no answer within') },
    });
    await seen.source.stop();
    await expect.poll(() => plc.sockets.size).toBe(0);
  });

  it.each([10, 11])('knows exception %d for a gateway that is up, and a unit that is not', async (code) => {
    const { plc, seen, more, sound } = await watch({ a: at(1), b: at(1, { unitId: 2 }) }, { timeout: '20 s' });
    plc.serve = (request) => (request.unitId === 2 ? send(request, request.frame([0x83, code])) : sound(request));
    await more('a');
    expect(seen.values('b')).toEqual([]);
    expect(seen.source.health().slice(1)).toMatchObject([
      { connected: true },
      { connected: false, lastError: { message: expect.stringMatching(`the gateway .*exception ${code}`) } },
    ]);
  });

  it.each([0, 255])('sends unit id %d as given', async (unitId) => {
    const { plc, seen, more } = await watch({ a: at(7) }, { unitId });
    await more('a', 1);
    expect([plc.requests[0]?.unitId, seen.values('a')[0]]).toEqual([unitId, 7]);
  });

  it('only reads, one request at a time and within the limit, past the wrap of the transaction id', async () => {
    const signals = Object.fromEntries(
      Array.from({ length: 40 }, (_, i) => [`d${i}`, at(9 * i, { unitId: 1 + (i >> 5) })]),
    );
    const { plc, seen, more } = await watch(signals, { pollEvery: '1 ms', timeout: '20 s' });
    let [waiting, mostWaiting] = [new Map<unknown, number>(), 0];
    plc.serve = (request) => {
      const count = (waiting.get(request.socket) ?? 0) + 1;
      waiting.set(request.socket, count);
      mostWaiting = Math.max(mostWaiting, count);
      setImmediate(() => {
        waiting = new Map();
        send(request, request.sound());
      });
    };
    await more('d0', 100);
    expect(plc.requests.length).toBeGreaterThan(256);
    expect(mostWaiting).toBe(1);
    expect(plc.requests.filter(({ functionCode, count }) => functionCode !== 3 || count > 125)).toEqual([]);
    expect(Object.keys(signals).map((id) => [...new Set(seen.values(id))])).toEqual(
      Object.values(signals).map(({ address }) => [address]),
    );
  });

  it('takes a connection that is closed between polls for no fault', async () => {
    const { plc, seen, more } = await watch({ a: at(1) }, { pollEvery: '300 ms', timeout: '20 s' });
    plc.serve = (request) => request.socket.end(request.sound());
    await more('a', 3);
    expect([seen.values('a').slice(0, 3), seen.health().errors]).toEqual([[1, 1, 1], 0]);
  });
});

it('rejects an RTU reply with one bit turned', async () => {
  const plc = await startUnrulyPlc((address) => address, 'rtu');
  plc.serve = (request) =>
    send(request, request.sound().map((byte, i) => (i === 4 && plc.requests.length === 1 ? byte ^ 1 : byte)) as Buffer);
  const seen = watchModbus({ type: 'modbus-rtu-over-tcp', port: plc.port, timeout: '20 s' }, { a: at(6) });
  await expect.poll(() => seen.values('a')[0]).toBe(6);
  expect(seen.warnings()).toEqual([expect.stringMatching(/damaged \(CRC error\)/)]);
});
