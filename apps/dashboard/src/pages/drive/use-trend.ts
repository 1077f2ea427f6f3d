import type { Trend } from '@torquetwin/contracts/trend.js';
import { useCallback } from 'react';
import { drivePath, request, withParams } from '../../api/request.js';
import { useResource, type Resource } from '../../api/use-api.js';
import { daemonNowMs } from '../../live/connection.js';
import { navigate, withSearchParams } from '../../navigation/address.js';
import { periodQuery, spanOf, type Period, type Span } from '../../navigation/period.js';
import { allowedSpan } from './zoom.js';

export function loadTrend(driveId: string, signal: string, span: Span, points: number): Promise<Trend> {
  const { from, to } = periodQuery(span);
  return request('GET', withParams(drivePath(driveId, '/trend'), { signal, from, to, points }));
}

/** About one for each pixel or two. */
const POINTS = 600;

/** A signal's trend. One that runs to now is renewed about as often as it gains an interval. */
export function useTrend(
  driveId: string,
  signal: string,
  period: Period,
): Resource<{ trend: Trend; span: Span; signal: string }> {
  const load = useCallback(async () => {
    const span = spanOf(period, daemonNowMs());
    return { trend: await loadTrend(driveId, signal, span, POINTS), span, signal };
  }, [driveId, signal, period]);
  const { fromMs, toMs } = spanOf(period, Number.MAX_SAFE_INTEGER);
  const intervalMs =
    typeof period === 'string' ? Math.min(60_000, Math.max(2000, (toMs - fromMs) / POINTS)) : undefined;
  return useResource(load, { intervalMs, keepPrevious: true });
}

/** Shows a span in the Trend panel. Each zoom is a step of the browser's history, so Back undoes it. */
export function zoomTrend(fromMs: number, toMs: number, signal?: string): void {
  const query = periodQuery(allowedSpan({ fromMs, toMs }, daemonNowMs()));
  navigate(withSearchParams(new URL(location.href), { ...query, ...(signal && { signal }) }));
  document.querySelector('.trend-panel')?.scrollIntoView({ block: 'nearest' });
}
