import type { OnModuleDestroy } from '@nestjs/common';
import {
  SubscribeMessage,
  WebSocketGateway,
  type OnGatewayConnection,
  type OnGatewayDisconnect,
  type OnGatewayInit,
} from '@nestjs/websockets';
import type { ClientEvents, ServerEvents } from '@torquetwin/contracts/socket.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { faultLogger, guarded } from '@torquetwin/engine/context.js';
import { interval, Subscription, type Observable } from 'rxjs';
import type { Server, Socket } from 'socket.io';
import { Public } from '../auth/access.js';
import { SocketAccess } from '../auth/socket-access.js';
import { Runtime } from '../runtime/runtime.js';
import { ChangeLog } from './change-log.js';
import { encodeEvents, NO_EVENTS, sendEvents, type EncodedEvents, type JsonEvent } from './encoded-events.js';
import { LiveView } from './live-view.js';
import { SlicedWork } from './sliced-work.js';
import { WaveformFeed } from './waveform-feed.js';

const FRAME_MS = 100;
const FRAMES_PER_BEAT = 10;
/** A larger plant gets its states less often, down to once a second, so that they cannot crowd out the samples. */
const DRIVES_PER_FRAME = 25;
/** A client that has read nothing for this many frames is cut off. It reconnects, and gets a snapshot. */
const MAX_STALLED_FRAMES = 100;

type Client = Socket<ClientEvents, ServerEvents>;

interface Viewer {
  watchedDriveId: string | null;
  /** The last frame whose states it was sent. After a snapshot it is -1: a state may go back to what a frame said. */
  statesFrame: number;
  /** The last frame at which it had read all that was sent to it. */
  readyFrame: number;
}

/**
 * Pushes a `LiveView` to dashboards. An alarm goes out at once. All else goes in frames, whose work is cut into short
 * steps, since an alarm may be waiting behind any of them.
 */
@WebSocketGateway({ serveClient: false, maxHttpBufferSize: 16_384 })
export class LiveGateway implements OnGatewayInit, OnGatewayConnection, OnGatewayDisconnect, OnModuleDestroy {
  private readonly viewers = new Map<Client, Viewer>();
  private readonly states = new ChangeLog();
  private readonly lives = new ChangeLog();
  private readonly feed = new WaveformFeed();
  private readonly work = new SlicedWork();
  private readonly subscriptions = new Subscription();
  private frame = 0;
  private statesFrame = 0;
  private beatFrame = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly view: LiveView,
    private readonly access: SocketAccess,
  ) {}

  get clients(): Client[] {
    return [...this.viewers.keys()];
  }

  afterInit(io: Server<ClientEvents, ServerEvents>): void {
    const { view, subscriptions } = this;
    const { log, scheduler } = this.runtime;
    this.access.protect(io);
    const on = <Value>(values$: Observable<Value>, listener: (value: Value) => void): void =>
      subscriptions.add(values$.subscribe(guarded(log, listener)));
    on(view.alarmChanges$, (alarm) => io.emit('alarm', alarm));
    on(view.samples$, ({ driveId, stretch }) => this.feed.add(driveId, stretch));
    on(view.snapshotDue$, () => {
      // The rest of a frame would be older than the snapshot.
      this.work.cancel();
      this.states.clear();
      this.lives.clear();
      if (this.viewers.size > 0) io.emit('snapshot', view.snapshot());
    });
    on(view.fleetChanges$, (fleet) => io.emit('fleet', fleet));
    const logFault = faultLogger(log);
    on(interval(FRAME_MS, scheduler), () => {
      this.frame++;
      if (!this.work.isRunning) this.work.start(this.sendFrame(this.frame), logFault);
    });
    // A client whose transport is closed keeps trying to reconnect. After a `disconnect` it would not.
    subscriptions.add(() => io.engine.close());
  }

  onModuleDestroy(): void {
    this.work.cancel();
    this.subscriptions.unsubscribe();
  }

  handleConnection(client: Client): void {
    this.viewers.set(client, { watchedDriveId: null, statesFrame: -1, readyFrame: this.frame });
    client.emit('snapshot', this.view.snapshot());
  }

  handleDisconnect(client: Client): void {
    this.viewers.delete(client);
  }

  /** `SocketAccess` has checked the client at its handshake. */
  @SubscribeMessage('watch')
  @Public()
  watch(client: Client, driveId: unknown): void {
    const viewer = this.viewers.get(client);
    if (viewer) viewer.watchedDriveId = this.view.driveIds().find((id) => id === driveId) ?? null;
  }

  private *sendFrame(frame: number): Generator<void> {
    // A client that connects from now on has a snapshot that is newer than this frame.
    const viewers = [...this.viewers];
    const waveforms = new Map<string | null, EncodedEvents>();
    for (const update of this.feed.drain(viewers.flatMap(([, viewer]) => viewer.watchedDriveId ?? []))) {
      waveforms.set(update.driveId, encodeEvents([['waveform', JSON.stringify(update)]]));
      yield;
    }
    if (viewers.length === 0) return;
    const beat = yield* this.readStates(frame);

    const encoded = new Map<number, EncodedEvents>();
    for (const [client, viewer] of viewers) {
      const isReady = this.checkReady(client, viewer, frame);
      // States that were read in an earlier frame may be older than the client's snapshot.
      const getsStates = isReady && this.statesFrame === frame;
      const since = getsStates ? viewer.statesFrame : frame;
      let events = encoded.get(since);
      if (!events) {
        const states = this.states.since(since);
        const drives: JsonEvent[] = states.length > 0 ? [['drives', `[${states.join()}]`]] : [];
        encoded.set(since, (events = encodeEvents([...drives, ...beat])));
        yield;
      }
      if (getsStates) viewer.statesFrame = frame;
      const waveform = isReady ? waveforms.get(viewer.watchedDriveId) : undefined;
      if (client.connected) sendEvents(client, waveform ?? NO_EVENTS, events);
      yield;
    }
  }

  /** Brings the states up to date if they are due. Once a second it gives the `life` and `heartbeat` events. */
  private *readStates(frame: number): Generator<void, JsonEvent[]> {
    const driveIds = this.view.driveIds();
    const isBeat = frame - this.beatFrame >= FRAMES_PER_BEAT;
    if (!isBeat && frame - this.statesFrame < driveIds.length / DRIVES_PER_FRAME) return [];
    this.statesFrame = frame;
    for (const driveId of driveIds) {
      const state = this.view.state(driveId);
      if (state) this.states.put(driveId, state, frame);
      if (state && isBeat) this.lives.put(driveId, { driveId, life: state.life }, frame);
      yield;
    }
    if (!isBeat) return [];
    this.beatFrame = frame;
    const heartbeat = JSON.stringify({ at: toInstant(this.runtime.scheduler.now()) });
    return [...this.lives.since(frame - 1).map((json): JsonEvent => ['life', json]), ['heartbeat', heartbeat]];
  }

  /** Whether a client has read all that was sent to it. One that has long read nothing is cut off. */
  private checkReady(client: Client, viewer: Viewer, frame: number): boolean {
    if (client.conn.transport.writable) viewer.readyFrame = frame;
    else if (client.connected && frame - viewer.readyFrame > MAX_STALLED_FRAMES) {
      this.runtime.log.warn({ address: client.handshake.address }, 'cut off a socket client that reads nothing');
      client.conn.close(true);
    }
    return client.conn.transport.writable;
  }
}
