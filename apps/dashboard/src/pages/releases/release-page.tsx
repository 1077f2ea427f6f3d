import type { ReleaseDetail } from '@torquetwin/contracts/limiter.js';
import type { MaintenanceRecord } from '@torquetwin/contracts/maintenance.js';
import { useState, type ReactNode } from 'react';
import { releasePath } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { Callout } from '../../components/callout.js';
import { Loaded } from '../../components/loaded.js';
import { Timestamp } from '../../components/timestamp.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { percent, textOf, twoDigitShare } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import type { PageProps } from '../../navigation/route.js';
import { CapturePanel } from './capture-panel.js';
import { ReleaseDecision } from './release-decision.js';
import { loadReleaseData, currentRecord, type ReleaseData } from './release-data.js';
import { ReleaseState } from './release-state.js';
import { CAUSES, downtime, EVIDENCE, peakShare } from './release-wording.js';
import { RestorationForm } from './restoration-form.js';
import { RestorationRecord } from './restoration-record.js';
import './releases.css';

const BASES: Record<ReleaseDetail['releaseTorqueBasis'], string> = {
  pressure: 'from the oil pressure',
  'gauge-reading': 'from the last gauge reading',
  'set-torque': 'as set, not measured',
};

function Summary({ driveId, release }: { driveId: string; release: ReleaseDetail }): ReactNode {
  const format = useFormat();
  const { torque } = useDriveTorque(driveId);
  const { at, joint, restoredAt } = release;
  const share = peakShare(release);
  const cost = joint
    ? format.coded(joint.codedExplanation, joint.explanation)
    : 'No torque was captured, so what it did to the joint is unknown.';
  return (
    <Panel
      title={`Release on ${format.date(at)} at ${format.time(at)} ${format.zone(at)}`}
      note={<ReleaseState release={release} />}
      className="release-summary"
    >
      <p className="verdict">{format.coded(release.codedExplanation, release.explanation)}</p>
      {joint?.overMaximum ? (
        <Callout tone="high" title="The joint was overloaded.">
          {cost}
        </Callout>
      ) : (
        <p className="soft">{cost}</p>
      )}
      <Figures>
        <Figure name="Cause" value={CAUSES[release.cause]}>
          seen by {EVIDENCE[release.evidence]}
        </Figure>
        <Figure name="Peak" value={torque(release.peakNm)}>
          {share !== null && `${textOf(percent(share))} of release torque`}
        </Figure>
        <Figure name="Release torque" value={torque(release.releaseTorqueNm)}>
          {BASES[release.releaseTorqueBasis]}
        </Figure>
        <Figure name="Life it cost" value={twoDigitShare(joint?.fatigueDamage ?? null)}>
          of the joint’s fatigue life
        </Figure>
        {restoredAt !== null && (
          <Figure name="Downtime" value={downtime(release)}>
            until <Timestamp at={restoredAt} />
          </Figure>
        )}
      </Figures>
    </Panel>
  );
}

/** What is left to do about a release, or what was done. */
function Work({ release, guide, records }: ReleaseData): ReactNode {
  const [sent, setSent] = useState<MaintenanceRecord | null>(null);
  const record = currentRecord(records) ?? (records.some(({ id }) => id === sent?.id) ? null : sent);
  if (release.status === 'suspected') {
    return <ReleaseDecision release={release} lockOut={guide?.warnings[0]?.text} />;
  }
  if (record) return <RestorationRecord record={record} guide={guide} />;
  // A record ends the latest release before its time, so an earlier release needs a time of its own.
  const datable = release.restoredAt !== null || guide?.release?.id === release.id;
  if (release.status === 'withdrawn' || !guide || !datable) return null;
  return <RestorationForm release={release} guide={guide} onRecorded={setSent} />;
}

export function ReleasePage({ params }: PageProps): ReactNode {
  const [driveId, releaseId] = [params.id!, params.rid!];
  const resource = useApi(releasePath(driveId, releaseId), {
    load: () => loadReleaseData(driveId, releaseId),
    intervalMs: 3000,
  });
  return (
    <Loaded resource={resource}>
      {(data) => (
        <div className="release-layout">
          <Summary driveId={driveId} release={data.release} />
          <Work {...data} />
          <CapturePanel driveId={driveId} release={data.release} />
        </div>
      )}
    </Loaded>
  );
}
