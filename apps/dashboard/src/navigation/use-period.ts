import { useMemo } from 'react';
import { daemonNowMs } from '../live/connection.js';
import { setSearchParams, useLocation } from './address.js';
import { periodIn, periodQuery, spanOf, type Period } from './period.js';

export interface ChosenPeriod {
  /** It keeps its identity until another is chosen. */
  period: Period;
  /** For a list route. `to` is null for a period that runs to now, and `from` for all time. */
  params: { from: string | null; to: string | null };
}

/** The period in the address. */
export function usePeriod(fallback: string): ChosenPeriod {
  const key = JSON.stringify(periodIn(useLocation().searchParams, fallback));
  return useMemo(() => {
    const period = JSON.parse(key) as Period;
    const { from, to } = periodQuery(spanOf(period, daemonNowMs()));
    return { period, params: { from: period === 'all' ? null : from, to: typeof period === 'string' ? null : to } };
  }, [key]);
}

export function choosePeriod(period: Period): void {
  setSearchParams(periodQuery(period));
}
