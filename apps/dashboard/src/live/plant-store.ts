import { isOpen, type Alarm } from '@torquetwin/contracts/alarm.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { LifeUpdate, Snapshot } from '@torquetwin/contracts/socket.js';
import { Store } from '../state/store.js';
import { bySeverity, byUrgency, isSetAside } from './alarm-order.js';

/** What lists and filters need of a drive. It changes seldom, unlike the drive's values. */
export interface DriveEntry extends Pick<DriveState, 'id' | 'name' | 'line' | 'stand' | 'simulated'> {
  /** A signal is not good, the limiter is not engaged, or the joint awaits inspection. */
  abnormal: boolean;
}

function entryOf({ id, name, line, stand, simulated, signals, limiter, life }: DriveState): DriveEntry {
  const abnormal =
    Object.values(signals).some((signal) => signal.quality !== 'good') ||
    (limiter !== null && limiter.state !== 'engaged') ||
    life.inspectionRequired;
  return { id, name, line, stand, simulated, abnormal };
}

function storeIn<Value>(stores: Map<string, Store<Value>>, id: string, initial: Value): Store<Value> {
  const store = stores.get(id) ?? new Store(initial);
  stores.set(id, store);
  return store;
}

/** The plant as the daemon last told it. Alarms show at once; drive states wait for `publish`. */
export class PlantStore {
  /** In the order of the plant file; null before the first snapshot. */
  readonly entries = new Store<DriveEntry[] | null>(null);
  /** The open alarms, the most urgent first. */
  readonly alarms = new Store<Alarm[]>([]);

  private latest = new Map<string, DriveState>();
  private unpublished = false;
  private readonly driveStores = new Map<string, Store<DriveState | null>>();
  private readonly alarmStores = new Map<string, Store<Alarm[]>>();

  drive(id: string): Store<DriveState | null> {
    return storeIn(this.driveStores, id, null);
  }

  /** A drive's open alarms that are not set aside, the worst first. */
  alarmsOf(id: string): Store<Alarm[]> {
    return storeIn(this.alarmStores, id, []);
  }

  applySnapshot({ drives, alarms }: Snapshot): void {
    this.latest = new Map();
    this.updateDrives(drives);
    this.publish();
    this.setAlarms(alarms, [...this.alarmStores.keys(), ...this.latest.keys()]);
  }

  updateDrives(drives: DriveState[]): void {
    for (const drive of drives) this.latest.set(drive.id, drive);
    this.unpublished = true;
  }

  updateLife({ driveId, life }: LifeUpdate): void {
    const drive = this.latest.get(driveId);
    if (drive) this.updateDrives([{ ...drive, life }]);
  }

  updateAlarm(alarm: Alarm): void {
    const others = this.alarms.get().filter(({ id }) => id !== alarm.id);
    this.setAlarms([...others, alarm], alarm.driveId === null ? [] : [alarm.driveId]);
  }

  publish(): void {
    if (!this.unpublished) return;
    this.unpublished = false;
    for (const [id, store] of this.driveStores) if (!this.latest.has(id)) store.set(null);
    for (const [id, drive] of this.latest) this.drive(id).set(drive);
    this.entries.setIfDifferent([...this.latest.values()].map(entryOf));
  }

  /** Leaves nothing behind for someone who has lost the right to read. */
  clear(): void {
    this.applySnapshot({ drives: [], alarms: [] });
    this.entries.set(null);
  }

  private setAlarms(alarms: Alarm[], touchedDriveIds: string[]): void {
    const open = alarms.filter(isOpen).sort(byUrgency);
    this.alarms.set(open);
    for (const id of new Set(touchedDriveIds)) {
      const own = open.filter((alarm) => alarm.driveId === id && !isSetAside(alarm));
      this.alarmsOf(id).setIfDifferent(own.sort(bySeverity));
    }
  }
}

export const plant = new PlantStore();
