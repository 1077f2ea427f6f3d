import type { SignalName } from '@torquetwin/plant/signal-kinds.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';
export type DecimalMark = '.' | ',';

/** In place of a column: do without that signal, or without the file's times. */
export const NO_COLUMN = 'none';

/** What a user can say about a recording where the file itself does not. Each is a flag of `analyze` and `import`. */
export interface RecordingOptions {
  /** A column's name, with or without its unit, or its number from 1. */
  columns?: Partial<Record<SignalName | 'time', string | undefined>>;
  units?: Partial<Record<SignalName | 'time', string | undefined>>;
  rateHz?: number | undefined;
  /** The date and time of the first row. */
  start?: string | undefined;
  /** For dates and times that name no zone; this computer's by default. */
  zone?: string | undefined;
  dateOrder?: DateOrder | undefined;
  decimalMark?: DecimalMark | undefined;
  encoding?: string | undefined;
  sheet?: string | undefined;
  /** The drive's torque can be estimated, so a motor's signal will do where the file has no torque. */
  estimatesTorque?: boolean;
}

const OWN_FLAGS: readonly string[] = ['torque', 'pressure', 'speed', 'time'];

export function columnFlag(signal: SignalName | 'time', column: string): string {
  return OWN_FLAGS.includes(signal) ? `--${signal} ${column}` : `--signal ${signal}=${column}`;
}

export function unitFlag(signal: SignalName | 'time', unit: string): string {
  return OWN_FLAGS.includes(signal) ? `--${signal}-unit ${unit}` : `--unit ${signal}=${unit}`;
}
