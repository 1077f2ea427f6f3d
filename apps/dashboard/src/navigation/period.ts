export interface Span {
  fromMs: number;
  toMs: number;
}

/** The last so long, such as `7d`; `all`; or a span that stands still. */
export type Period = string | Span;

const UNITS = {
  s: [1000, 's'],
  m: [60_000, 'min'],
  h: [3_600_000, 'h'],
  d: [86_400_000, 'd'],
  y: [365 * 86_400_000, 'y'],
} as const;
/** What Date can spell with four digits for the year. */
const MAX_TIME_MS = Date.UTC(9999, 0);

function partsOf(preset: string): [number, (typeof UNITS)[keyof typeof UNITS]] | null {
  const [, count, unit] = /^([1-9]\d{0,2})([smhdy])$/.exec(preset) ?? [];
  return count ? [Number(count), UNITS[unit as keyof typeof UNITS]] : null;
}

export function presetLabel(preset: string): string {
  const parts = partsOf(preset);
  return parts ? `${parts[0]} ${parts[1][1]}` : 'All';
}

/** The period that an address asks for. One that makes no sense gives `fallback`. */
export function periodIn(query: URLSearchParams, fallback: string): Period {
  const [fromMs, toMs] = [Date.parse(query.get('from') ?? ''), Date.parse(query.get('to') ?? '')];
  if (fromMs >= 0 && fromMs < toMs && toMs < MAX_TIME_MS) return { fromMs, toMs };
  const last = query.get('last') ?? '';
  return last === 'all' || partsOf(last) ? last : fallback;
}

export function periodQuery(period: Period): Record<'last' | 'from' | 'to', string | null> {
  if (typeof period === 'string') return { last: period, from: null, to: null };
  return { last: null, from: new Date(period.fromMs).toISOString(), to: new Date(period.toMs).toISOString() };
}

export function spanOf(period: Period, nowMs: number): Span {
  if (typeof period !== 'string') return period;
  const parts = partsOf(period);
  return { fromMs: parts ? Math.max(0, nowMs - parts[0] * parts[1][0]) : 0, toMs: nowMs };
}
