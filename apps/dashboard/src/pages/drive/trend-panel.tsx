import type { ReactNode } from 'react';
import { drivePath, withParams } from '../../api/request.js';
import { Chart } from '../../components/chart/chart.js';
import { ExportLink } from '../../components/export-link.js';
import { Options } from '../../components/field.js';
import { Loaded } from '../../components/loaded.js';
import { Panel } from '../../components/panel.js';
import { PeriodPicker } from '../../components/period-picker.js';
import { interval, textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { signalTitle } from '../../format/wording.js';
import { daemonNowMs } from '../../live/connection.js';
import { useDriveSelector } from '../../live/use-plant.js';
import { useSearchParam } from '../../navigation/address.js';
import { periodQuery, spanOf, type Period } from '../../navigation/period.js';
import { usePeriod } from '../../navigation/use-period.js';
import { axisOf } from './signal-axis.js';
import { trendColumns } from './trend-columns.js';
import { useTrend, zoomTrend } from './use-trend.js';
import { moved } from './zoom.js';

const PRESETS = ['10m', '1h', '24h', '30d', '1y'];
const MOVES = [
  { name: 'Earlier', sign: '‹', factor: 1, shift: -0.5 },
  { name: 'Zoom out', sign: '−', factor: 4, shift: 0 },
  { name: 'Zoom in', sign: '+', factor: 1 / 4, shift: 0 },
  { name: 'Later', sign: '›', factor: 1, shift: 0.5 },
];

/** What a drag does with a mouse, for a finger or a keyboard. */
function ZoomButtons({ period }: { period: Period }): ReactNode {
  function move(factor: number, shift: number): void {
    const { fromMs, toMs } = moved(spanOf(period, daemonNowMs()), factor, shift);
    zoomTrend(fromMs, toMs);
  }
  return (
    <div className="button-group zoom-buttons" role="group" aria-label="Zoom">
      {MOVES.map(({ name, sign, factor, shift }) => (
        <button key={name} className="button" aria-label={name} title={name} onClick={() => move(factor, shift)}>
          {sign}
        </button>
      ))}
    </div>
  );
}

function TrendChart({ id, signal: asked, period }: { id: string; signal: string; period: Period }): ReactNode {
  const format = useFormat();
  const resource = useTrend(id, asked, period);
  // The answer on show may still be that for the signal before.
  const signal = resource.data?.signal ?? asked;
  const facts = useDriveSelector(id, (drive) => ({
    ...axisOf(drive, signal, format),
    estimated: drive.signals[signal]?.estimated,
  }));
  if (!facts) return null;
  const { samplePeriodMs, estimated, ...axis } = facts;
  return (
    <Loaded resource={resource}>
      {({ trend, span }) => {
        const { x, min, mean, max } = trendColumns(trend, samplePeriodMs);
        const { from, to } = periodQuery(span);

        return (
          <>
            <Chart
              label={`Trend of ${signalTitle(signal).toLowerCase()}`}
              x={x}
              xRange={[span.fromMs, span.toMs]}
              series={[
                { name: 'Least to greatest', kind: 'range', low: min, values: max },
                { name: estimated ? 'Mean, estimated' : 'Mean', values: mean },
              ]}
              onZoom={zoomTrend}
              {...axis}
            />
            {trend.notice !== null && (
              <p className="chart-foot">
                <span className="tag tag-doubt">Older data may be missing</span>{' '}
                {format.coded(trend.codedNotice, trend.notice)}
              </p>
            )}
            <p className="chart-foot">
              <span>
                {format.dateTime(span.fromMs)} to {format.dateTime(span.toMs)}, in steps of{' '}
                {textOf(interval(trend.stepSeconds))}. Drag to zoom.
              </span>
              <ExportLink
                className=""
                path={withParams(drivePath(id, '/trend'), { signal, from, to, points: 10_000 })}
              />
            </p>
          </>
        );
      }}
    </Loaded>
  );
}

export function TrendPanel({ id }: { id: string }): ReactNode {
  const { period } = usePeriod('10m');
  const [asked, setSignal] = useSearchParam('signal');
  const names = useDriveSelector(id, ({ signals }) => Object.keys(signals).filter((name) => name !== 'product')) ?? [];
  const signal = names.find((name) => name === asked) ?? (names.includes('torque') ? 'torque' : names[0]);
  if (signal === undefined) return null;
  return (
    <Panel
      title="Trend"
      className="trend-panel"
      note={
        <select aria-label="Signal" value={signal} onChange={({ target }) => setSignal(target.value)}>
          <Options of={names} label={signalTitle} />
        </select>
      }
      actions={
        <>
          <PeriodPicker period={period} presets={PRESETS} />
          <ZoomButtons period={period} />
        </>
      }
    >
      <TrendChart id={id} signal={signal} period={period} />
    </Panel>
  );
}
