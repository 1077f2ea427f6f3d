import type { Release } from '@torquetwin/contracts/limiter.js';
import type { RestorationGuide } from '@torquetwin/contracts/restoration.js';
import type { ReactNode } from 'react';
import { drivePath, releasePath } from '../../api/request.js';
import { useApi, usePagedApi } from '../../api/use-api.js';
import { Callout } from '../../components/callout.js';
import type { Column } from '../../components/data-table.js';
import { ExportLink } from '../../components/export-link.js';
import { Loaded } from '../../components/loaded.js';
import { MessagePanel } from '../../components/message-panel.js';
import { TablePanel } from '../../components/table-panel.js';
import { Timestamp } from '../../components/timestamp.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { digitsOf, percent, textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import { useDriveSelector } from '../../live/use-plant.js';
import { Link } from '../../navigation/link.js';
import type { PageProps } from '../../navigation/route.js';
import { ReleaseState } from './release-state.js';
import { CAUSES, downtime, peakShare } from './release-wording.js';
import './releases.css';

const REFRESH_MS = 3000;

function OpenRelease({ driveId, release }: { driveId: string; release: Release }): ReactNode {
  const suspected = release.status === 'suspected';
  return (
    <Callout
      tone={suspected ? 'doubt' : 'high'}
      title={suspected ? 'A release is suspected.' : 'The limiter has released.'}
    >
      That was at <Timestamp at={release.at} />.{' '}
      <Link className="button button-main release-action" to={releasePath(driveId, release.id)}>
        {suspected ? 'Confirm or dismiss it' : 'Restore the limiter'}
      </Link>
    </Callout>
  );
}

function Tubes({ driveId }: { driveId: string }): ReactNode {
  const format = useFormat();
  const guide = useApi<RestorationGuide>(drivePath(driveId, '/restoration'), { intervalMs: REFRESH_MS });
  return (
    <Panel title="Shear tubes" note="Each confirmed release cuts one">
      <Loaded resource={guide}>
        {({ shearTubesUsed, releasesSinceOverhaul, shearTube, tighteningTorqueNm, pumpToMPa, setTorqueNm }) => (
          <Figures>
            <Figure name="Tubes used" value={digitsOf(shearTubesUsed)}>
              since monitoring began
            </Figure>
            <Figure name="Since the last overhaul" value={digitsOf(releasesSinceOverhaul)} />
            <Figure name="Tube" value={shearTube ?? digitsOf(null)}>
              {tighteningTorqueNm === null ? 'not named in the plant file' : `tightened to ${tighteningTorqueNm} Nm`}
            </Figure>
            <Figure name="Set pressure" value={format.pressure(pumpToMPa)}>
              {pumpToMPa === null
                ? 'no chart in the plant file'
                : `for ${textOf(format.torque(setTorqueNm))} at the limiter`}
            </Figure>
          </Figures>
        )}
      </Loaded>
    </Panel>
  );
}

function ReleaseList({ driveId }: { driveId: string }): ReactNode {
  const format = useFormat();
  const { torque } = useDriveTorque(driveId);
  const path = drivePath(driveId, '/releases');
  const list = usePagedApi<Release>(path, { limit: 25, intervalMs: REFRESH_MS });
  const columns: Column<Release>[] = [
    {
      title: 'When',
      cell: (release) => (
        <Link className="release-link" to={releasePath(driveId, release.id)}>
          {format.dateTime(release.at)}
        </Link>
      ),
    },
    { title: 'State', cell: (release) => <ReleaseState release={release} /> },
    { title: 'Cause', cell: ({ cause }) => CAUSES[cause] },
    { title: 'Peak', numeric: true, cell: ({ peakNm }) => torque(peakNm) },
    {
      title: 'Release torque',
      numeric: true,
      minor: true,
      cell: (release) => torque(release.releaseTorqueNm),
    },
    {
      title: 'Utilisation',
      numeric: true,
      minor: true,
      cell: (release) => percent(peakShare(release)),
    },
    { title: 'Downtime', numeric: true, cell: (release) => downtime(release) },
  ];
  return (
    <TablePanel
      title="Releases"
      note="Newest first"
      actions={Boolean(list.data?.items.length) && <ExportLink path={path} />}

      list={list}
      columns={columns}
      empty={
        <MessagePanel title="No release has been seen">
          Each one will be listed here, with the signals around it and the steps that restore the limiter.
        </MessagePanel>
      }
    />
  );
}

export function ReleasesPage({ params }: PageProps): ReactNode {
  const driveId = params.id!;
  const limiter = useDriveSelector(
    driveId,
    ({ limiter }) => limiter && { rigid: limiter.rigid, open: limiter.openRelease, sharedBy: limiter.sharedBy },
  );
  if (!limiter || limiter.rigid) {
    return (
      <MessagePanel title={limiter ? 'A rigid coupling never releases' : 'This drive has no torque limiter'}>
        What its overloads have cost is on <Link to={drivePath(driveId, '/life')}>the page of its life</Link>.
      </MessagePanel>
    );
  }
  return (
    <>
      {limiter.open && <OpenRelease driveId={driveId} release={limiter.open} />}
      {limiter.sharedBy && (
        <Callout title="The limiter is shared.">
          It guards {limiter.sharedBy.join(' and ')}. Torques are the equal share of one spindle.
        </Callout>
      )}
      <Tubes driveId={driveId} />
      <ReleaseList driveId={driveId} />
    </>
  );
}
