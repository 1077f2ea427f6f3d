import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import type { ReactNode } from 'react';
import { Chart } from '../../components/chart/chart.js';
import type { Series, Values } from '../../components/chart/chart-spec.js';
import { Loaded } from '../../components/loaded.js';
import { Panel } from '../../components/panel.js';
import { Reading } from '../../components/reading.js';
import { QualityTag } from '../../components/tags.js';
import { quantity } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveAlarms, useDriveSelector } from '../../live/use-plant.js';
import { forecastLine } from './leak-forecast.js';
import { pressureLimits } from './signal-axis.js';
import { trendColumns } from './trend-columns.js';
import { useTrend, zoomTrend } from './use-trend.js';

const DAYS = 14;

function LeakSentence({ leak }: { leak: LimiterState['leak'] }): ReactNode {
  const format = useFormat();
  if (leak === null) return 'No leak forecast yet: it needs about two days of pressure since the last setting.';
  const { name, size } = format.pressureUnit;
  const slope = (mpa: number): ReactNode => <Reading of={quantity(mpa / size, `${name} a day`, size < 0.5 ? 1 : 2)} />;
  const basis = leak.temperatureCompensated ? ' Oil temperature is allowed for.' : '';
  if (leak.pressureLowAt === null) {
    return (
      <span>
        No date for the low threshold is in sight. The trend is {slope(leak.slopeMPaPerDay)}.{basis}
      </span>
    );
  }
  return (
    <span>
      Losing {slope(-leak.slopeMPaPerDay)}. The trend meets the low threshold about{' '}
      <strong>{format.date(leak.pressureLowAt)}</strong>.{basis}
    </span>
  );
}

export function PressurePanel({ id }: { id: string }): ReactNode {
  const format = useFormat();
  const alarms = useDriveAlarms(id);
  const resource = useTrend(id, 'pressure', `${DAYS}d`);
  const facts = useDriveSelector(id, (drive) => ({
    doubtful: drive.signals.pressure?.quality === 'good' ? null : drive.signals.pressure,
    leak: drive.limiter?.leak ?? null,
    pressureBand: drive.limiter?.pressureBand ?? null,
    limits: pressureLimits(drive, alarms),
  }));
  if (!facts) return null;
  const band = facts.pressureBand;
  return (
    <Panel
      title="Oil pressure"
      note={
        <>
          The last {DAYS} days {facts.doubtful && <QualityTag signal={facts.doubtful} />}
        </>
      }
    >
      <Loaded resource={resource}>
        {({ trend, span }) => {
          const { x, min, mean, max } = trendColumns(trend);
          const forecast = forecastLine(facts, Math.max(span.toMs, (x.at(-1) ?? 0) + 1));
          const padded = (values: Values): Values => (forecast ? [...values, null, null] : values);
          const series: Series[] = [
            { name: 'Least to greatest', kind: 'range', low: padded(min), values: padded(max) },
            { name: 'Mean', values: padded(mean) },
          ];
          if (forecast)
            series.push({ name: 'Forecast', kind: 'dashed', values: [...x.map(() => null), ...forecast.mpa] });
          // A release takes pressure to zero, and an axis that reached down there would hide a leak.
          const floor = band ? band.lowMPa - (band.highMPa - band.lowMPa) / 4 : undefined;
          const dips = floor !== undefined && min.some((mpa) => mpa !== null && mpa < floor);
          return (
            <>
              <Chart
                label="Oil pressure and its forecast"
                x={[...x, ...(forecast?.x ?? [])]}
                xRange={[span.fromMs, forecast?.x[1] ?? span.toMs]}
                series={series}
                unit={format.pressureUnit}
                limits={facts.limits}
                marks={forecast ? [{ label: 'Now', x: span.toMs }] : []}
                floor={floor}
                onZoom={(from, to) => zoomTrend(from, to, 'pressure')}
              />
              <p className="chart-foot">
                <LeakSentence leak={facts.leak} />
                {dips && <span>Dips run off the scale; drag across one to see it whole.</span>}
              </p>
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
