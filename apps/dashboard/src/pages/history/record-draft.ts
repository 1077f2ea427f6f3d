import type { MaintenanceRecord, MaintenanceType } from '@torquetwin/contracts/maintenance.js';
import { fieldError, RequestError } from '../../api/request.js';
import type { Format } from '../../format/format.js';
import { parsePressure } from '../releases/parse-pressure.js';

type Typed = (name: string) => string;
type RecordBody = { at: string | null; pressureMPa: number | null } & Record<string, unknown>;

/** The text that a correction's fields start with, in the user's units and zone. */
export function initialFieldsOf(record: MaintenanceRecord | null, format: Format): Record<string, string> {
  if (record === null) return {};
  const { at, note, pressureMPa, serial, usedLife, shearTube } = record;
  const percent = (share = 0): string => (share === 0 ? '' : String(Number((share * 100).toPrecision(12))));
  return {
    at: `${format.date(at)}T${format.time(at)}`,
    note: note ?? '',
    pressureMPa: pressureMPa === null ? '' : String(Number((pressureMPa / format.pressureUnit.size).toFixed(2))),
    serial: serial ?? '',
    shearTube: shearTube ?? '',
    'usedLife.fatigue': percent(usedLife?.fatigue),
    'usedLife.bearing': percent(usedLife?.bearing),
  };
}

function shareOf(field: Typed, name: string): number {
  const text = field(name).trim().replace(',', '.');
  if (!/^(\d+\.?\d*)?$/.test(text) || Number(text) > 1000) throw fieldError(name, 'Give a percentage, such as 25.');
  return Number((Number(text) / 100).toPrecision(12));
}

function pressureOf(text: string, type: MaintenanceType, format: Format): number | null {
  if (text.trim() === '') return null;
  if (type === 'gauge-reading' && Number(text) === 0) return 0;
  const read = parsePressure(text, format.pressureUnit);
  if ('fault' in read) throw fieldError('pressureMPa', read.fault);
  return read.mpa;
}

/**
 * The request for what was typed. A time or a pressure that a correction leaves alone keeps its exact value, which the
 * field shows only rounded.
 */
export function requestOf(
  type: MaintenanceType,
  field: Typed,
  format: Format,
  old: MaintenanceRecord | null,
): RecordBody {
  const before = initialFieldsOf(old, format);
  const atMs = format.instantOf(field('at'));
  const timeGiven = field('at') !== '' && atMs !== format.instantOf(before.at ?? '');
  if (timeGiven && Number.isNaN(atMs)) throw fieldError('at', 'Give a date and a time.');
  const usedLife = { fatigue: shareOf(field, 'usedLife.fatigue'), bearing: shareOf(field, 'usedLife.bearing') };
  const pressure = field('pressureMPa');
  return {
    type,
    at: timeGiven ? new Date(atMs).toISOString() : null,
    note: field('note'),
    supersedes: old?.id ?? null,
    pressureMPa:
      old && pressure !== '' && pressure === before.pressureMPa ? old.pressureMPa : pressureOf(pressure, type, format),
    serial: field('serial'),
    usedLife: usedLife.fatigue > 0 || usedLife.bearing > 0 ? usedLife : null,
    shearTube: field('shearTube'),
    checklist: field('checklist') === '' ? null : (JSON.parse(field('checklist')) as string[]),
  };
}

/** `crypto.randomUUID` is missing on a page that comes over plain HTTP. */
export function newIdempotencyKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(36)).join('-');
}

/** Some of the daemon's refusals speak to a program, of MPa, UTC and keys. What was sent tells why a field was refused. */
export function withFriendlyErrors(
  failure: RequestError,
  sent: RecordBody,
  nowMs: number,
  format: Format,
): RequestError {
  if (failure.status === 422) {
    const stored = 'Your first try was saved, though its answer was lost. Close this, and correct it in the history.';
    return new RequestError(stored, failure.status);
  }
  const errors = failure.errors.map(({ field, message }) => {
    if (field === 'at' && Date.parse(sent.at ?? '') > nowMs) return { field, message: 'This lies in the future.' };
    if (field !== 'pressureMPa' || !sent.pressureMPa) return { field, message };
    return { field, message: `This is far above the limiter’s chart. Is the reading in ${format.pressureUnit.name}?` };
  });
  return new RequestError(failure.message, failure.status, errors);
}
