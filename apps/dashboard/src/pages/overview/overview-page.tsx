import type { ComponentType, CSSProperties, ReactNode } from 'react';
import { AlarmList } from '../../components/alarm-list.js';
import { MessagePanel } from '../../components/message-panel.js';
import { isSetAside } from '../../live/alarm-order.js';
import type { DriveEntry } from '../../live/plant-store.js';
import { useAlarms, useDriveEntries, useIsLive } from '../../live/use-plant.js';
import { useLocation, useWallMode, withSearchParams } from '../../navigation/address.js';
import { Link } from '../../navigation/link.js';
import { DriveCard } from './drive-card.js';
import { DrivePopup } from './drive-popup.js';
import { DriveTile } from './drive-tile.js';
import { groupDrives, matchesSearch, type Line } from './grouping.js';
import { OverviewToolbar } from './overview-toolbar.js';
import { useFitToScreen } from './use-fit-to-screen.js';
import './overview-page.css';

/** More cards than this do not fit on one screen. */
const MAX_CARDS = 12;
/** In a flood the rest are left to the Alarms page. */
const MAX_ALARMS = 30;

export function LineSection({ line, compact }: { line: Line; compact: boolean }): ReactNode {
  const Drive = compact ? DriveTile : DriveCard;
  const rows = Math.max(...line.stands.map(({ driveIds }) => driveIds.length));
  return (
    <section className="line" style={{ '--drive-rows': rows } as CSSProperties}>
      {line.name !== null && <h2>{line.name}</h2>}
      <div className="stands">
        {line.stands.map(({ name, driveIds }) => (
          <div className="stand" key={driveIds[0]} role="group" aria-label={name ?? undefined}>
            <div className="stand-name">{name}</div>
            {driveIds.map((id) => (
              <Drive key={id} id={id} />
            ))}
          </div>
        ))}
      </div>
    </section>
  );
}

export interface SectionsProps {
  /** Those that pass the filters. */
  drives: DriveEntry[];
  compact: boolean;
}

function Lines({ drives, compact }: SectionsProps): ReactNode {
  if (useDriveEntries().length > 0) {
    return groupDrives(drives).map((line) => <LineSection key={line.name ?? ''} line={line} compact={compact} />);
  }
  return (
    <MessagePanel title="No drives">
      Add one under <code>drives</code> in the plant file.
    </MessagePanel>
  );
}

export function OverviewPage(): ReactNode {
  return <Overview title="Overview" Sections={Lines} />;
}

/** The toolbar, the filters and the alarms around the drives, which `Sections` lays out. */
export function Overview({ title, Sections }: { title: string; Sections: ComponentType<SectionsProps> }): ReactNode {
  const address = useLocation();
  const query = address.searchParams;
  const wall = useWallMode();
  const live = useIsLive();
  const drives = useDriveEntries();
  const alarms = useAlarms().filter((alarm) => !isSetAside(alarm));

  const alarmed = new Set(alarms.map(({ driveId }) => driveId));
  const found = drives.filter((drive) => matchesSearch(drive, query.get('find') ?? ''));
  const abnormal = found.filter((drive) => drive.abnormal || alarmed.has(drive.id));
  const shown = query.get('only') === 'abnormal' ? abnormal : found;
  const compact = query.has('view') ? query.get('view') === 'tiles' : found.length > MAX_CARDS;
  const opened = drives.find(({ id }) => id === query.get('drive'));
  const linesRef = useFitToScreen(wall, `${shown.length} ${String(compact)}`);

  return (
    <div className="overview" data-view={compact ? 'tiles' : 'cards'}>
      <div className="page">
        <OverviewToolbar
          title={title}
          total={drives.length}
          shown={shown.length}
          abnormal={abnormal.length}
          compact={compact}
        />
        {wall && shown.length < drives.length && (
          <p className="soft">
            Filtered: {shown.length} of {drives.length} drives
          </p>
        )}
        <div className="lines live-values" ref={linesRef}>
          <Sections drives={shown} compact={compact} />
          {drives.length > 0 && shown.length === 0 && (
            <MessagePanel title={found.length === 0 ? 'No drive matches' : 'No drive is abnormal'}>
              <Link to={withSearchParams(address, { find: null, only: null })}>Show all drives</Link>
            </MessagePanel>
          )}
        </div>
      </div>
      <aside className="overview-alarms live-values" aria-label="Open alarms">
        <h2>
          Open alarms <span className="soft">{alarms.length || ''}</span>
        </h2>
        <AlarmList alarms={alarms.slice(0, MAX_ALARMS)} />
        {alarms.length > MAX_ALARMS && (
          <Link className="overview-more" to="/alarms">
            {alarms.length - MAX_ALARMS} more
          </Link>
        )}
        {alarms.length === 0 && <MessagePanel title={live ? 'None' : 'Unknown'} />}
      </aside>
      {opened && <DrivePopup key={opened.id} id={opened.id} />}
    </div>
  );
}
