import type { ExplainedLife } from '@torquetwin/contracts/life-explanation.js';
import type { ReactNode } from 'react';
import { drivePath, request, withParams } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { Callout } from '../../components/callout.js';
import { Loaded } from '../../components/loaded.js';
import { MessagePanel } from '../../components/message-panel.js';
import { daemonNowMs } from '../../live/connection.js';
import { useDriveSelector } from '../../live/use-plant.js';
import { Link } from '../../navigation/link.js';
import type { PageProps } from '../../navigation/route.js';
import { DamagePanel } from './damage-panel.js';
import { LifeSummary } from './life-summary.js';
import { AssumptionsPanel, EventsPanel, SlopesPanel } from './life-tables.js';
import { MatrixPanel } from './matrix-panel.js';
import { SpectrumPanel } from './spectrum-panel.js';
import './life.css';

function Warnings({ explained: { driveId, life } }: { explained: ExplainedLife }): ReactNode {
  const torqueIsGood = useDriveSelector(driveId, ({ signals }) => signals.torque?.quality === 'good');
  const { fatigue, bearing, provisionalReason, operatingHours } = life;
  const hasForecast = (fatigue.remainingHours ?? bearing.remainingHours) !== null;
  const doubts = [
    !torqueIsGood && operatingHours > 0 && 'No good torque is coming in, so nothing is being counted now.',
    life.estimated && 'Torque is estimated from the motor. That misses ringing, so fatigue damage may be too low.',
    fatigue.atLeast &&
      "The torque gauge was clipped, so the real damage may be higher and the life shorter. Check the gauge's range.",
  ].filter(Boolean);
  return (
    <>
      {life.inspectionRequired && (
        <Callout tone="high" title="Inspect the joint.">
          Torque has reached its maximum, so no life is forecast until an engineer{' '}
          <Link to={withParams('/history', { drive: driveId, record: 'inspection' })}>records an inspection</Link> or a
          new joint.
        </Callout>
      )}
      {hasForecast && provisionalReason !== null && (
        <Callout tone="doubt" title="Provisional: do not plan on it yet.">
          {provisionalReason}
        </Callout>
      )}
      {doubts.length > 0 && (
        <Callout tone="doubt" title="Read these figures with care.">
          {doubts.join(' ')}
        </Callout>
      )}
    </>
  );
}

function Explanation({ explained, nowMs }: { explained: ExplainedLife; nowMs: number }): ReactNode {
  const loaded = explained.spectrum.length > 0;
  return (
    <>
      <Warnings explained={explained} />
      <LifeSummary explained={explained} nowMs={nowMs} />
      {explained.days.length > 0 && (
        <div className="columns">
          <DamagePanel explained={explained} kind="fatigue" nowMs={nowMs} />
          <DamagePanel explained={explained} kind="bearing" nowMs={nowMs} />
        </div>
      )}
      {loaded && (
        <div className="columns">
          <SpectrumPanel explained={explained} />
          <MatrixPanel explained={explained} />
        </div>
      )}
      <div className="columns">
        {loaded ? (
          <EventsPanel explained={explained} />
        ) : (
          <div className="panel life-unloaded">
            <MessagePanel title="No load cycle has been counted">
              The load spectrum, the rainflow matrix and the costliest events appear with the first ones.
            </MessagePanel>
          </div>
        )}
        <div className="stack">
          {loaded && <SlopesPanel explained={explained} />}
          <AssumptionsPanel explained={explained} />
        </div>
      </div>
    </>
  );
}

export function LifePage({ params }: PageProps): ReactNode {
  const driveId = params.id!;
  const version = useDriveSelector(driveId, ({ life }) => [
    life.inspectionRequired,
    life.recomputing,
    life.provisional,
    life.fatigue.atLeast,
    life.fatigue.reason,
    life.bearing.reason,
  ]);
  const path = drivePath(driveId, '/life');
  const resource = useApi(path, {
    load: async () => ({ explained: await request<ExplainedLife>('GET', path), nowMs: daemonNowMs() }),
    intervalMs: 60_000,
    version,
  });
  return <Loaded resource={resource}>{(data) => <Explanation {...data} />}</Loaded>;
}
