import { daemonOf, type FleetDrive } from '@torquetwin/contracts/fleet.js';
import type { ReactNode } from 'react';
import { MessagePanel } from '../../components/message-panel.js';
import { fleet } from '../../live/fleet.js';
import { useDriveSelector } from '../../live/use-plant.js';
import { Link } from '../../navigation/link.js';
import type { PageProps } from '../../navigation/route.js';
import { useStore } from '../../state/store.js';
import { TrendPanel } from '../drive/trend-panel.js';
import { DriveCard } from '../overview/drive-card.js';
import { DaemonState } from './daemon-state.js';

/** A drive's card and its trends. These come from InfluxDB, so they are there while its daemon is not. */
export function FleetDrivePage({ params }: PageProps): ReactNode {
  const id = params.id!;
  const drive = useDriveSelector(id, (state) => ({ name: state.name, ownerUrl: (state as FleetDrive).ownerUrl }));
  const daemon = useStore(fleet)?.daemons.find(({ name }) => name === daemonOf(id));
  if (!drive || !daemon) {
    return (
      <MessagePanel title="The fleet has no such drive">
        <Link to="/">Go to the fleet</Link>
      </MessagePanel>
    );
  }
  return (
    <div className="page">
      <header className="toolbar">
        <h1>
          {daemon.name} · {drive.name}
        </h1>
        <DaemonState daemon={daemon} />
        {drive.ownerUrl !== null && (
          <a className="button button-main" href={drive.ownerUrl} rel="noreferrer">
            Open on {daemon.name}
          </a>
        )}
      </header>
      <div className="fleet-drive">
        <div className="live-values">
          <DriveCard id={id} />
        </div>
        <TrendPanel id={id} />
      </div>
    </div>
  );
}
