import { hasRole, type Identity } from '@torquetwin/contracts/account.js';
import {
  MAINTENANCE_ROLES,
  type MaintenanceRecord,
  type MaintenanceRequest,
  type MaintenanceType,
} from '@torquetwin/contracts/maintenance.js';
import { Refusal, type RefusalReason } from '@torquetwin/contracts/refusal.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import type { NewRecord } from '@torquetwin/storage/maintenance-table.js';
import { LIMITER_TYPES } from './drive-facts.js';
import { findClash } from './part-locations.js';
import { PartRegister, serialKey } from './part-register.js';

/** A browser's clock may be this far ahead; such a time is taken as now. */
const CLOCK_SLACK_MS = 5 * 60_000;
/** A reading in bar is ten times too high, and no limiter is pumped to three times the top of its chart. */
const MAX_TIMES_CHART = 3;

function refuse(field: string, message: string, reason: RefusalReason = 'invalid'): never {
  throw Refusal.ofFields([{ field, message }], reason);
}

export function checkRole(type: MaintenanceType, { name, role }: Identity): void {
  const needed = MAINTENANCE_ROLES[type];
  if (hasRole(role, needed)) return;
  throw new Refusal(
    'forbidden',
    `A record of type ${type} needs the role ${needed}, and ${name} has the role ${role}.`,
  );
}

export function checkLimiter({ id, limiter }: Drive, { type, pressureMPa }: MaintenanceRequest): void {
  if (!limiter && LIMITER_TYPES.includes(type)) refuse('type', `${id} has no limiter in the plant file`);
  if (limiter?.rigid && type === 'restoration') {
    refuse('type', `${id} has a rigid coupling, which never releases; record its pressure as a gauge-reading`);
  }
  const topMPa = limiter?.calibration.at(-1)?.pressureMPa;
  if (topMPa !== undefined && pressureMPa !== null && pressureMPa > MAX_TIMES_CHART * topMPa) {
    refuse('pressureMPa', `the chart of ${id} ends at ${topMPa} MPa; give the reading in MPa (10 bar are 1 MPa)`);
  }
}

export function checkSuperseded(driveId: string, record: MaintenanceRecord | undefined): MaintenanceRecord {
  if (record?.driveId !== driveId) refuse('supersedes', `${driveId} has no record with this id`);
  if (record.supersededBy !== null) {
    refuse(
      'supersedes',
      `record ${record.supersededBy} has superseded that one already; correct the latest`,
      'conflict',
    );
  }
  return record;
}

export function settleTime(atMs: number, nowMs: number): number {
  if (atMs > nowMs + CLOCK_SLACK_MS) refuse('at', `lies in the future; the daemon's time is ${toInstant(nowMs)}`);
  return Math.min(atMs, nowMs);
}

/** A known serial number keeps its first spelling, so that a slip of the shift key makes no second part. */
export function settleSerial({ type, serial }: MaintenanceRequest, others: MaintenanceRecord[]): string | null {
  if (serial === null) return null;
  const known = others.find((record) => record.serial !== null && serialKey(record.serial) === serialKey(serial));
  if (known && known.type !== type) {
    const part = known.type === 'joint-replaced' ? 'a joint' : 'a set of bearings';
    refuse('serial', `${serial} is ${part}, by record ${known.id}; give this part another serial number`, 'conflict');
  }
  return known?.serial ?? serial;
}

/** Looks at the whole history, since a backdated record or a correction also moves the removal of other parts. */
export function checkLocations(record: NewRecord, others: MaintenanceRecord[]): void {
  const records = [...others, { ...record, id: 'new', supersededBy: null }];
  records.sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
  const clash = findClash(new PartRegister([], records).parts);
  if (!clash) return;
  const { part, first, second } = clash;
  refuse(
    record.supersedes === null || part.serial === record.serial ? 'serial' : 'supersedes',
    `${part.serial ?? part.id} would still be on ${first.driveId} when it is fitted to ${second.driveId}, at ` +
      `${toInstant(second.fromMs) ?? ''}. First record what replaced it on ${first.driveId}, with no serial number ` +
      'if need be',
    'conflict',
  );
}
