import { DAY_MS } from './time.js';
import { counted } from './wording.js';

const MONTH_DAYS = 30.4375;

/** Whole days from today to a forecast's day. Both are days in UTC. */
export function daysUntil(date: string, nowMs: number): number {
  return Date.parse(date) / DAY_MS - Math.floor(nowMs / DAY_MS);
}

/** Stands in for the day of a provisional forecast, which would read as a plan. */
export function perhapsDueIn(date: string, nowMs: number): string {
  const days = daysUntil(date, nowMs);
  if (days <= 0 || days >= 100) return `perhaps ${dueIn(date, nowMs)}`;
  return days < 31 ? 'perhaps within a month' : `perhaps in ${counted(Math.floor(days / MONTH_DAYS), 'month')}`;
}

/** Rounded down, and coarser the farther off it is. */
export function dueIn(date: string, nowMs: number): string {
  const days = daysUntil(date, nowMs);
  if (days <= 0) return 'now';
  if (days < 100) return `in ${counted(days, 'day')}`;
  if (days < 731) return `in ${Math.floor(days / MONTH_DAYS)} months`;
  return days > 36_525 ? 'in over 100 years' : `in ${Math.floor(days / 365.25)} years`;
}
