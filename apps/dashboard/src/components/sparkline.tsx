import type { Trend } from '@torquetwin/contracts/trend.js';
import { scaleLinear } from 'd3-scale';
import { memo, type ReactNode } from 'react';
import { loadTrend } from '../api/trend.js';
import { useApi } from '../api/use-api.js';
import { daemonTimeMs } from '../live/connection.js';
import { sparklinePaths } from './sparkline-path.js';
import { useOnScreen } from './use-on-screen.js';
import './sparkline.css';

const WINDOW_SECONDS = 120;
const REFRESH_MS = 2000;
const HEIGHT = 100;

/** The stored trend, not the live values: those are a few samples a second and miss the peaks. */
async function loadRecentTorque(driveId: string): Promise<{ trend: Trend; fromMs: number }> {
  // The last second is still being written, and would look like a gap.
  const toMs = Math.floor((daemonTimeMs.get() ?? Date.now()) / 1000 - 1) * 1000;
  const fromMs = toMs - WINDOW_SECONDS * 1000;
  return { trend: await loadTrend(driveId, 'torque', { fromMs, toMs }, 2 * WINDOW_SECONDS), fromMs };
}

interface Props {
  driveId: string;
  fullScaleNm: number;
  fatigueLimitNm: number | null;
}

function Plot({ trend, fromMs, fullScaleNm, fatigueLimitNm }: Props & { trend: Trend; fromMs: number }): ReactNode {
  const topNm = Math.max((fatigueLimitNm ?? 0) * 1.15 || fullScaleNm, ...trend.items.map(({ max }) => max));
  const bottomNm = Math.min(0, ...trend.items.map(({ min }) => min));
  const y = scaleLinear([topNm, bottomNm], [2, HEIGHT - 2]);
  const paths = sparklinePaths(trend, fromMs, y);
  const limitsNm = fatigueLimitNm === null ? [] : [fatigueLimitNm, -fatigueLimitNm];
  const level = (nm: number): string => `M0,${y(nm)}H${WINDOW_SECONDS}`;
  return (
    <svg viewBox={`0 0 ${WINDOW_SECONDS} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden>
      <path className="sparkline-covered" d={paths.covered} transform={`scale(1 ${HEIGHT})`} />
      <path className="sparkline-zero" d={level(0)} />
      <path className="sparkline-limit" d={limitsNm.map(level).join('')} />
      <path className="sparkline-range" d={paths.range} />
      <path className="sparkline-mean" d={paths.mean} />
    </svg>
  );
}

/** The last two minutes of torque. Time with no data is hatched. */
export const Sparkline = memo(function Sparkline(props: Props): ReactNode {
  const { driveId, fatigueLimitNm } = props;
  const [ref, onScreen] = useOnScreen();
  const { data, error } = useApi(`sparkline ${driveId}`, {
    load: () => loadRecentTorque(driveId),
    intervalMs: REFRESH_MS,
    paused: !onScreen,
  });
  return (
    <figure className="sparkline" ref={ref}>
      <div className="sparkline-plot">
        {error === null && data && <Plot {...props} {...data} />}
        {error !== null && <span title={error}>Trend not available</span>}
      </div>
      <figcaption>
        <span>−{WINDOW_SECONDS / 60} min</span>
        {fatigueLimitNm !== null && <span className="sparkline-key">fatigue limit</span>}
        <span>now</span>
      </figcaption>
    </figure>
  );
});
