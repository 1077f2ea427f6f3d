import { daemonOf, type Fleet, type FleetAlarm, type FleetDrive } from '@torquetwin/contracts/fleet.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { english, msg } from '@torquetwin/messages/message.js';
import type { ExpectedDaemon } from '@torquetwin/plant/parts/fleet.js';
import type { FleetSettings } from '@torquetwin/plant/plant.js';
import { Subject } from 'rxjs';
import { readFleetMessage } from './fleet-message.js';
import { FollowedDaemon, type Moment } from './followed-daemon.js';

const MAX_OTHER_DAEMONS = 100;
/** Of messages held: for each expected daemon, and for all the others together, who so cannot crowd one out. */
const MAX_BYTES = 16 * 2 ** 20;

/** The fleet as the broker's messages show it. It does no I/O. */
export class FleetPicture {
  readonly alarmChanges$ = new Subject<FleetAlarm>();
  /** Emits after each `review`. */
  readonly reviews$ = new Subject<void>();
  private readonly daemons = new Map<string, FollowedDaemon>();
  private broker: Fleet['broker'];
  private othersBytes = 0;
  private refusedMessages = 0;
  private lastRefusal: Message | null = null;

  constructor(
    private readonly settings: Pick<FleetSettings, 'daemons' | 'showsOthers' | 'offlineAfterMs'>,
    brokerAddress: string,
    private readonly now: () => Moment,
  ) {
    this.broker = { address: brokerAddress, connected: false, error: null, codedError: null };
    for (const expected of settings.daemons) this.follow(expected.name, expected);
    this.review();
  }

  /** Null: a new connection begins, which will bring every retained message again. */
  setBrokerError(error: Message | null): void {
    this.broker = { ...this.broker, connected: error === null, error: error && english(error), codedError: error };
    for (const daemon of this.daemons.values()) daemon.setConnected(error === null);
    this.review();
  }

  /** `topic` is what follows the prefix. */
  receive(topic: string, payload: Buffer, retained: boolean): void {
    const known = this.daemons.get(topic.split('/', 1)[0]!);
    if (!known && (!this.settings.showsOthers || payload.length === 0)) return;
    let message = readFleetMessage(topic, payload);
    if (!message) {
      this.refuse(topic, msg('fleet.bad-topic'));
      return;
    }
    if (!known && this.daemons.size >= this.settings.daemons.length + MAX_OTHER_DAEMONS) {
      this.refuse(topic, msg('fleet.too-many-daemons', { count: MAX_OTHER_DAEMONS }));
      return;
    }
    const daemon = known ?? this.follow(message.daemon, null);
    const { bytes, expected } = daemon;
    if (message.value && (expected ? bytes : this.othersBytes) + daemon.growth(message) > MAX_BYTES) {
      message = { ...message, value: null, fault: msg('fleet.memory-full', { maxMiB: MAX_BYTES / 2 ** 20 }) };
    }
    if (message.fault !== null) this.refuse(topic, message.fault);
    daemon.receive(message, retained, this.now());
    if (!expected) this.othersBytes += daemon.bytes - bytes;
    if (daemon.isEmpty) this.daemons.delete(daemon.name);
  }

  /** Call it often: this is how silence is noticed. */
  review(): void {
    const now = this.now();
    for (const daemon of this.daemons.values()) daemon.review(now);
    this.reviews$.next();
  }

  fleet(): Fleet {
    const { broker, refusedMessages, lastRefusal } = this;
    return {
      broker,
      daemons: this.ordered().flatMap(({ summary }) => summary ?? []),
      refusedMessages,
      lastRefusal: lastRefusal && english(lastRefusal),
      codedLastRefusal: lastRefusal,
    };
  }

  drives(): FleetDrive[] {
    return this.ordered().flatMap((daemon) => daemon.drives());
  }

  drive(fleetId: string): FleetDrive | null {
    return this.ownerOf(fleetId)?.drive(fleetId) ?? null;
  }

  alarms(): FleetAlarm[] {
    return this.ordered().flatMap((daemon) => daemon.alarms());
  }

  /** The daemon that a drive's or an alarm's id names. */
  ownerOf(fleetId: string): FollowedDaemon | undefined {
    return this.daemons.get(daemonOf(fleetId));
  }

  private ordered(): FollowedDaemon[] {
    const all = [...this.daemons.values()];
    const others = all.filter(({ expected }) => !expected).sort((a, b) => a.name.localeCompare(b.name, 'en'));
    return [...all.filter(({ expected }) => expected), ...others];
  }

  private follow(name: string, expected: ExpectedDaemon | null): FollowedDaemon {
    const onAlarm = (alarm: FleetAlarm): void => this.alarmChanges$.next(alarm);
    const daemon = new FollowedDaemon(name, expected, this.settings.offlineAfterMs, onAlarm);
    daemon.setConnected(this.broker.connected);
    this.daemons.set(name, daemon);
    return daemon;
  }

  private refuse(topic: string, cause: Message): void {
    this.refusedMessages++;
    this.lastRefusal = msg('fleet.refused', { topic: topic.slice(0, 200), cause });
  }
}
