import 'reflect-metadata';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { recordingContext } from '@torquetwin/sources/source.fixture.js';
import { NEVER, Subject, VirtualTimeScheduler } from 'rxjs';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { LiveGateway } from './live.gateway.js';

/** The gateway on a real Socket.IO server, with frames in virtual time. A drive's state is its id and a name. */
async function startGateway(names: Record<string, string>) {
  const scheduler = new VirtualTimeScheduler(undefined, 0);
  const { context, warnings } = recordingContext(scheduler);
  const stateOf = (id: string): any => (id in names ? { id, name: names[id], life: { hours: 1 } } : null);
  const view: any = {
    alarmChanges$: new Subject<any>(),
    samples$: new Subject<any>(),
    snapshotDue$: new Subject<void>(),
    fleetChanges$: NEVER,
    snapshot: () => ({ drives: Object.keys(names).map(stateOf), alarms: [] }),
    driveIds: () => Object.keys(names),
    state: stateOf,
  };
  const gateway = new LiveGateway(context as any, view, { protect: () => undefined } as any);
  const http = createServer().listen(0, '127.0.0.1');
  const server = new Server(http);
  server.on('connection', (client) => gateway.handleConnection(client));
  gateway.afterInit(server);
  onTestFinished(async () => {
    gateway.onModuleDestroy();
    await server.close();
  });
  await once(http, 'listening');

  /** Every slice takes one turn of the event loop and at least one step. No frame here has more steps than this. */
  async function frames(count = 1) {
    for (let i = 0; i < count; i++) {
      scheduler.maxFrames += 100;
      scheduler.flush();
      for (let turn = 0; turn < Object.keys(names).length + 10; turn++) await setImmediate();
    }
  }
  async function connect(transport = 'websocket') {
    const url = `http://127.0.0.1:${(http.address() as AddressInfo).port}`;
    const socket = io(url, { transports: [transport], forceNew: true, reconnection: false });
    onTestFinished(() => void socket.close());
    await new Promise((resolve) => socket.once('snapshot', resolve));
    const client = gateway.clients.at(-1)!;
    const events: [string, any][] = [];
    socket.onAny((name, body) => events.push([name, body]));
    /** The events since the last call. A marker goes behind them, so that none is still under way. */
    async function received() {
      server.to(client.id).emit('marker');
      await new Promise((resolve) => socket.once('marker', resolve));
      while (!client.conn.transport.writable) await setImmediate();
      return events.splice(0).slice(0, -1);
    }
    await received();
    return { client, received };
  }
  return { gateway, view, stateOf, frames, connect, warnings };
}

describe.each(['websocket', 'polling'])('over %s', (transport) => {
  // The lengths reach each of the three forms of a WebSocket frame's header, and count bytes, not characters.
  it.each([1, 40, 30_000])('a client gets the states that changed, with a name of %i characters', async (length) => {
    const names = { a: 'a', b: 'b' };
    const { stateOf, frames, connect } = await startGateway(names);
    const { received } = await connect(transport);
    await frames();
    expect(await received()).toEqual([['drives', [stateOf('a'), stateOf('b')]]]);
    names.b = '冷'.repeat(length);
    await frames();
    expect(await received()).toEqual([['drives', [stateOf('b')]]]);
    await frames();
    expect(await received()).toEqual([]);
  });

  it('a client gets the waveform that it watches, each life that is new, and a heartbeat each second', async () => {
    const { gateway, view, frames, connect } = await startGateway({ a: 'a', b: 'b' });
    const { client, received } = await connect(transport);
    gateway.watch(client, 'b');
    await frames(9);
    await received();
    const block = { signal: 'torque', t0Ms: 5, periodMs: 1 };
    for (const driveId of ['a', 'b']) {
      view.samples$.next({ driveId, stretch: { ...block, values: Float64Array.of(1.23456, NaN) } });
    }
    await frames();
    expect(await received()).toEqual([
      ['waveform', { driveId: 'b', blocks: [{ ...block, values: [1.235, null] }] }],
      ['life', { driveId: 'a', life: { hours: 1 } }],
      ['life', { driveId: 'b', life: { hours: 1 } }],
      ['heartbeat', { at: '1970-01-01T00:00:01.000Z' }],
    ]);
    await frames(10);
    expect(await received()).toEqual([['heartbeat', { at: '1970-01-01T00:00:02.000Z' }]]);
  });
});

it('gives a slow client the latest of all that it missed, once, and cuts it off after 10 s', async () => {
  const names = { a: '1', b: '1', c: '1' };
  const { stateOf, frames, connect, warnings } = await startGateway(names);
  const [quick, slow] = [await connect(), await connect()];
  await frames();
  await Promise.all([quick.received(), slow.received()]);
  slow.client.conn.transport.writable = false;
  for (names.a of ['2', '3']) await frames();
  slow.client.conn.transport.writable = true;
  names.b = '2';
  await frames(2);
  expect(await slow.received()).toEqual([['drives', [stateOf('a'), stateOf('b')]]]);
  expect((await quick.received()).map(([, [{ id, name }]]) => id + name)).toEqual(['a2', 'a3', 'b2']);

  slow.client.conn.transport.writable = false;
  await frames(100);
  expect(warnings()).toEqual([]);
  await frames();
  expect(warnings()).toEqual(['cut off a socket client that reads nothing']);
  expect(quick.client.connected).toBe(true);
});

it('sends a new client of a large plant no state that is older than its snapshot', async () => {
  const names = Object.fromEntries(Array.from({ length: 75 }, (_, i) => [`d${i}`, 'old']));
  const { frames, connect } = await startGateway(names);
  await connect();
  await frames(3);
  names.d0 = 'new';
  const { received } = await connect();
  await frames(3);
  expect((await received()).map(([event, drives]) => [event, drives[0].name])).toEqual([['drives', 'new']]);
});

it('lets an alarm pass a frame that is under way, and gives that frame up for a snapshot', async () => {
  const names: Record<string, string> = { a: 'a', b: 'b' };
  const { view, stateOf, frames, connect } = await startGateway(names);
  const { received } = await connect();
  let steadyMs = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => steadyMs);
  onTestFinished(() => clock.mockRestore());
  const whileReadingA = (interrupt: () => void) =>
    vi.spyOn(view, 'state').mockImplementationOnce((id: any) => {
      steadyMs += 5;
      void setImmediate().then(interrupt);
      return stateOf(id);
    });

  whileReadingA(() => view.alarmChanges$.next({ id: 'alarm' }));
  await frames();
  expect((await received()).map(([event]) => event)).toEqual(['alarm', 'drives']);

  names.a = 'changed';
  whileReadingA(() => {
    delete names.a;
    view.snapshotDue$.next();
  });
  await frames(2);
  expect(await received()).toEqual([
    ['snapshot', { drives: [stateOf('b')], alarms: [] }],
    ['drives', [stateOf('b')]],
  ]);
});
