import type { SkippedRows } from './reading/skipped-rows.js';

export const UNKNOWN = 'unknown';

/** With no more digits than the figure deserves. */
export function figure(value: number, digits = 3): string {
  return value.toLocaleString('en', { maximumSignificantDigits: digits }).replace(/^-0$/, '0');
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** A share of life. Recordings are short, so most are tiny. */
export function damage(share: number | null): string {
  if (share === null) return UNKNOWN;
  return share === 0 || share >= 0.001 ? figure(share) : share.toExponential(2);
}

export function percent(share: number): string {
  // A share that is short of the whole must not read as 100 %.
  return `${figure(share < 0.999_999 && share > 0.999 ? 99.9 : share * 100)} %`;
}

/** Beyond a million hours, which are 114 years, more digits tell nothing. */
export function hours(value: number): string {
  return value > 1e6 ? 'over 1,000,000 h' : `${figure(value)} h`;
}

export function duration(seconds: number): string {
  if (seconds < 120) return `${figure(seconds, 4)} s`;
  if (seconds < 7200) return `${figure(seconds / 60)} min`;
  return seconds < 172_800 ? `${figure(seconds / 3600)} h` : `${figure(seconds / 86_400)} days`;
}

/** Writes torques and times as suits one recording. */
export class Figures {
  readonly torqueUnit: 'Nm' | 'kNm';
  readonly perNm: number;

  constructor(
    peakNm: number,
    private readonly dated: boolean,
  ) {
    [this.torqueUnit, this.perNm] = Math.abs(peakNm) >= 5000 ? ['kNm', 1e-3] : ['Nm', 1];
  }

  torque(torqueNm: number | null): string {
    return torqueNm === null ? UNKNOWN : `${figure(torqueNm * this.perNm, 4)} ${this.torqueUnit}`;
  }

  time(at: number | string): string {
    const atMs = typeof at === 'string' ? Date.parse(at) : at;
    if (!this.dated) return `${(atMs / 1000).toLocaleString('en', { maximumFractionDigits: 3 })} s`;
    return `${new Date(atMs).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
  }
}

export function describeSkipped({ reason, count, lines, example }: SkippedRows): string {
  const where = `${count === 1 ? 'line' : 'lines'} ${lines.join(', ')}${count > lines.length ? ', …' : ''}`;
  return `${counted(count, 'row')} skipped because ${reason}${example ? `, such as "${example}"` : ''}: ${where}.`;
}

/** A file's own text must not reach a terminal as control codes. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function faultLength({ startAt, endAt }: { startAt: string; endAt: string }): string {
  const lengthMs = Date.parse(endAt) - Date.parse(startAt);
  return lengthMs < 1000 ? `${lengthMs} ms` : duration(lengthMs / 1000);
}
