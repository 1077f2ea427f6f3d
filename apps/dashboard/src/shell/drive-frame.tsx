import type { ReactNode } from 'react';
import { drivePath } from '../api/request.js';
import { MessagePanel } from '../components/message-panel.js';
import { Reading } from '../components/reading.js';
import { Tabs } from '../components/tabs.js';
import { EstimatedTag, QualityTag } from '../components/tags.js';
import { fullScaleNm, isEstimated } from '../components/torque-scale.js';
import { WorstAlarm } from '../components/worst-alarm.js';
import { useFormat } from '../format/use-format.js';
import { useDrive, useDriveAlarms, useDriveEntries } from '../live/use-plant.js';
import { useLocation } from '../navigation/address.js';
import { Link } from '../navigation/link.js';
import { ErrorBoundary } from './error-boundary.js';
import './drive-frame.css';

const TABS = { '': 'Live', '/life': 'Life', '/setting': 'Setting', '/joint': 'Joint', '/releases': 'Releases' };

function DriveStatus({ id }: { id: string }): ReactNode {
  const drive = useDrive(id);
  const alarms = useDriveAlarms(id);
  const format = useFormat();
  if (!drive) return null;
  const { limiter, life, signals } = drive;
  const { torque } = signals;
  return (
    <div className="drive-status live-values">
      <WorstAlarm alarms={alarms} />
      {limiter && limiter.state !== 'engaged' && (
        <span className={limiter.state === 'unknown' ? 'tag tag-doubt' : 'tag tag-strong'}>
          Limiter {limiter.state}
        </span>
      )}
      {life.inspectionRequired && <span className="tag tag-strong">Inspect joint</span>}
      {torque && <QualityTag signal={torque} />}
      {isEstimated(drive) && <EstimatedTag />}
      <span className="drive-status-torque" role="group" aria-label="Torque">
        <Reading of={format.torque(torque?.value ?? null, fullScaleNm(drive))} quality={torque?.quality} />
      </span>
    </div>
  );
}

/** What all pages of a drive share. Its content is rendered only for a drive that exists. */
export function DriveFrame({ id, children }: { id: string; children: ReactNode }): ReactNode {
  const entry = useDriveEntries().find((drive) => drive.id === id);
  const { pathname } = useLocation();
  if (!entry) {
    return (
      <MessagePanel title={`There is no drive “${id}”`}>
        It may have been taken out of the plant file. <Link to="/">Go to the overview</Link>
      </MessagePanel>
    );
  }
  return (
    <div className="page">
      <div className="drive-head">
        <div className="drive-title">
          <h1>{entry.name}</h1>
          <span className="soft">{[entry.line, entry.stand].filter(Boolean).join(' · ')}</span>
        </div>
        <DriveStatus id={id} />
        <Tabs
          label="Pages of this drive"
          tabs={Object.entries(TABS).map(([rest, title]) => ({ to: drivePath(id, rest), title }))}
        />
      </div>
      <ErrorBoundary key={pathname}>{children}</ErrorBoundary>
    </div>
  );
}
