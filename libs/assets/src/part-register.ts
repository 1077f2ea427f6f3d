import type { MaintenanceRecord } from '@torquetwin/contracts/maintenance.js';
import type { PartKind } from '@torquetwin/contracts/part.js';

/** A time on one drive. Null is open. */
export interface DriveSpan {
  driveId: string;
  fromMs: number | null;
  toMs: number | null;
}

export interface Fitting extends DriveSpan {
  recordId: string | null;
  /** What its record says that the part had used unseen; null for a drive's first parts, where the plant file says it. */
  usedLife: number | null;
}

export interface KnownPart {
  id: string;
  kind: PartKind;
  serial: string | null;
  /** Oldest first, and never empty. */
  fittings: Fitting[];
}

export interface DriveParts {
  joint: KnownPart;
  bearings: KnownPart;
  /** When either was replaced, in order. */
  changesMs: number[];
}

/** What two spellings of one serial number have in common. */
export function serialKey(serial: string): string {
  return serial.normalize('NFKC').trim().toLowerCase();
}

/** The parts that the maintenance records tell of, and where each has been. */
export class PartRegister {
  readonly parts: KnownPart[] = [];
  private readonly drives = new Map<string, DriveParts>();
  private readonly bySerial = new Map<string, KnownPart>();
  /** The bearings that left their drive in a joint, and are still in it. */
  private readonly bearingsIn = new Map<KnownPart, KnownPart>();

  /** `records` are those that stand, oldest first. */
  constructor(driveIds: string[], records: readonly MaintenanceRecord[]) {
    for (const driveId of driveIds) this.on(driveId);
    for (const record of records) {
      if (record.type === 'joint-replaced') this.replaceJoint(record);
      else if (record.type === 'bearing-replaced') this.fit(this.identify('bearings', record, record.serial), record);
    }
  }

  on(driveId: string): DriveParts {
    let drive = this.drives.get(driveId);
    if (!drive) {
      const first = (kind: PartKind): KnownPart => {
        const fitting = { driveId, fromMs: null, toMs: null, recordId: null, usedLife: null };
        return this.add({ id: `${driveId}:${kind}`, kind, serial: null, fittings: [fitting] });
      };
      this.drives.set(driveId, (drive = { joint: first('joint'), bearings: first('bearings'), changesMs: [] }));
    }
    return drive;
  }

  private replaceJoint(record: MaintenanceRecord): void {
    const removed = this.on(record.driveId);
    this.bearingsIn.set(removed.joint, removed.bearings);
    const joint = this.identify('joint', record, record.serial);
    this.fit(joint, record);
    this.fit(this.bearingsIn.get(joint) ?? this.identify('bearings', record, null), record);
  }

  /** The part that has a serial number, or a new one. */
  private identify(kind: PartKind, record: MaintenanceRecord, serial: string | null): KnownPart {
    const key = serial === null ? null : `${kind}:${serialKey(serial)}`;
    const known = key === null ? undefined : this.bySerial.get(key);
    const part = known ?? this.add({ id: `${record.driveId}:${kind}:${record.id}`, kind, serial, fittings: [] });
    if (key !== null) this.bySerial.set(key, part);
    return part;
  }

  private fit(part: KnownPart, { id, driveId, at, usedLife }: MaintenanceRecord): void {
    const drive = this.on(driveId);
    const atMs = Date.parse(at);
    drive[part.kind].fittings.findLast((fitting) => fitting.driveId === driveId)!.toMs = atMs;
    const used = usedLife?.[part.kind === 'joint' ? 'fatigue' : 'bearing'] ?? 0;
    part.fittings.push({ driveId, fromMs: atMs, toMs: null, recordId: id, usedLife: used });
    drive[part.kind] = part;
    if (drive.changesMs.at(-1) !== atMs) drive.changesMs.push(atMs);
    for (const [joint, bearings] of this.bearingsIn) if (bearings === part) this.bearingsIn.delete(joint);
  }

  private add(part: KnownPart): KnownPart {
    this.parts.push(part);
    return part;
  }
}
