import type { DriveLineState } from '@torquetwin/contracts/drive-line.js';
import type { LoadShare, PassTrend } from '@torquetwin/contracts/pass.js';
import type { ReactNode } from 'react';
import { drivePath, withParams } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { Chart } from '../../components/chart/chart.js';
import type { Limit } from '../../components/chart/chart-spec.js';
import { Loaded } from '../../components/loaded.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { EstimatedTag } from '../../components/tags.js';
import { digitsOf, percent, quantity } from '../../format/quantity.js';
import { useDriveEntries, useDriveSelector } from '../../live/use-plant.js';
import { Link } from '../../navigation/link.js';

export interface PassProps {
  id: string;
  /** Null for all time. */
  from: string | null;
}

export const PASSES_REFRESH_MS = 15_000;
const NO_PASSES = 'No passes in this period';
/** The axis reaches at least this far either side of the baseline, so that a steady figure does not look wild. */
const MIN_AXIS_MARGIN = 0.08;
const SHARED_PASSES = 200;

function levels(named: Record<string, number | null>): { limits: Limit[]; include: number[] } {
  const limits = Object.entries(named).flatMap(([label, value]) => (value === null ? [] : [{ label, value }]));
  return {
    limits,
    include: limits.flatMap(({ value }) => [value * (1 - MIN_AXIS_MARGIN), value * (1 + MIN_AXIS_MARGIN)]),
  };
}

/** Only modes with a baseline: a stray reading makes a mode too. */
function otherModes({ modes, ringHz }: DriveLineState): string | null {
  const others = modes.filter((mode) => mode.baselineHz !== null && mode.ringHz !== null && mode.ringHz !== ringHz);
  return others.length === 0 ? null : `Also ${others.map((mode) => digitsOf(mode.ringHz, 1)).join(' and ')} Hz`;
}

function learning({ baselineHz, learnedPasses, baselinePasses }: DriveLineState): string | null {
  return baselineHz === null && learnedPasses < baselinePasses
    ? `Learning: ${learnedPasses} of ${baselinePasses} passes that ring`
    : null;
}

/** The bite's amplification and the ringing after it, over time. */
export function BitePanels({ id, from }: PassProps): ReactNode {
  const resource = useApi<PassTrend>(withParams(drivePath(id, '/passes/trend'), { from, points: 120 }), {
    intervalMs: PASSES_REFRESH_MS,
  });
  const line = useDriveSelector(id, ({ driveLine }) => ({ ...driveLine, virtualSensor: null, rolling: null }));
  if (!line) return null;
  const items = resource.data?.items ?? [];
  const shared = { x: items.map(({ at }) => Date.parse(at)), syncKey: 'passes', heightRem: 10, inset: true };
  const note = (text: string): ReactNode => (
    <>
      {text} {items.some(({ estimated }) => estimated) && <EstimatedTag />}
    </>
  );
  return (
    <>
      <Panel title="Bite (TAF)" note={note('First crest over the torque just after it')}>
        <Loaded resource={resource}>
          {() => (
            <>
              <Figures>
                <Figure name="Last pass" value={quantity(line.lastPass?.taf ?? null, '×', 2)} />
                <Figure name="Baseline" value={quantity(line.baselineTaf, '×', 2)}>
                  {line.baselineTaf === null && `Learning from the first ${line.baselinePasses} passes`}
                </Figure>
              </Figures>
              <Chart
                label="Torque amplification factor of the passes"
                series={[
                  { name: 'Highest', kind: 'points', faint: true, values: items.map(({ maxTaf }) => maxTaf) },
                  { name: 'Median', kind: 'points', values: items.map(({ taf }) => taf) },
                ]}
                unit="×"
                empty={items.length > 0 ? 'No TAF: it needs a bite, and torque at 100 Hz or more' : NO_PASSES}
                {...levels({ Baseline: line.baselineTaf })}
                {...shared}
              />
            </>
          )}
        </Loaded>
      </Panel>
      <Panel title="Ring frequency" note={note('A fall may mean a crack')}>
        <Loaded resource={resource}>
          {() => (
            <>
              <Figures>
                <Figure name="Measured" value={quantity(line.ringHz, 'Hz', 1)}>
                  {otherModes(line)}
                </Figure>
                <Figure name="Model" value={quantity(line.naturalHz, 'Hz', 1)}>
                  {line.opposedRollsHz !== null && `Rolls opposed: ${digitsOf(line.opposedRollsHz, 1)} Hz`}
                </Figure>
                <Figure name="Off baseline" value={percent(line.ringShift, 1)}>
                  {learning(line)}
                </Figure>
              </Figures>
              <Chart
                label="Ring frequency of the passes"
                series={[{ name: 'Median', kind: 'points', values: items.map(({ ringHz }) => ringHz) }]}
                unit="Hz"
                empty={items.length > 0 ? 'No ringing was found in these passes' : NO_PASSES}
                {...levels({ Baseline: line.baselineHz, Model: line.naturalHz })}
                {...shared}
              />
            </>
          )}
        </Loaded>
      </Panel>
    </>
  );
}

/** Only for a stand with two drives. */
export function LoadSharePanel({ id, from }: PassProps): ReactNode {
  const drives = useDriveEntries();
  const resource = useApi<LoadShare>(withParams(drivePath(id, '/load-share'), { from, limit: SHARED_PASSES }), {
    intervalMs: PASSES_REFRESH_MS,
  });
  const own = drives.find((drive) => drive.id === id);
  const others = drives.filter(
    (drive) => drive !== own && drive.stand !== null && drive.stand === own?.stand && drive.line === own.line,
  );
  const [partner] = others;
  if (!partner || others.length > 1) return null;
  return (
    <Panel
      title="Load share"
      note={
        <>
          Against <Link to={drivePath(partner.id)}>{partner.name}</Link>{' '}
          {resource.data?.items.some(({ estimated }) => estimated) && <EstimatedTag />}
        </>
      }
    >
      <Loaded resource={resource}>
        {({ items, share, next }) => {
          const passes = items.toReversed();
          return (
            <>
              <Figures>
                <Figure name="This spindle" value={percent(share, 1)} />
                <Figure name={next === null ? 'Median of' : 'Of the latest'} value={quantity(items.length, 'passes')} />
              </Figures>
              <Chart
                label="This spindle’s share of the stand’s torque"
                x={passes.map(({ startAt }) => Date.parse(startAt))}
                series={[
                  { name: 'Peak', kind: 'points', faint: true, values: passes.map((pass) => pass.peakShare) },
                  { name: 'Steady', kind: 'points', values: passes.map((pass) => pass.share) },
                ]}
                unit={{ name: '%', size: 0.01 }}
                heightRem={10}
                empty={NO_PASSES}
                inset
                {...levels({ Even: 0.5 })}
              />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
