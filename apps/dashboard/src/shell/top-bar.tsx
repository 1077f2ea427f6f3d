import type { ReactNode } from 'react';
import { useFormat } from '../format/use-format.js';
import { daemonTimeMs } from '../live/connection.js';
import { useIsLive } from '../live/use-plant.js';
import { useLocation, useWallMode, withSearchParams } from '../navigation/address.js';
import { Link } from '../navigation/link.js';
import { AlarmSound } from '../pages/alarms/alarm-sound.js';
import { useRoutes } from '../routes.js';
import { useStore } from '../state/store.js';
import { AccountMenu } from './account-menu.js';
import { DisplayMenu } from './display-menu.js';
import logo from './logo.svg';
import './top-bar.css';

/** It ticks with the daemon's heartbeat, so a screen that has frozen shows by its clock. */
function Clock(): ReactNode {
  const atMs = useStore(daemonTimeMs);
  const format = useFormat();
  if (!useIsLive() || atMs === null) return null;
  return (
    <span className="clock">
      <span className="soft clock-date">{format.date(atMs)}</span> <strong>{format.time(atMs)}</strong>{' '}
      <span className="soft">{format.zone(atMs)}</span>
    </span>
  );
}

export function TopBar({ simulated, total }: { simulated: number; total: number }): ReactNode {
  const address = useLocation();
  const wall = useWallMode();
  const routes = useRoutes();
  const section = address.pathname.replace(/^\/drives\/.*/, '/').replace(/(.)\/.*/, '$1');
  return (
    <div className="top-bar">
      <span className="brand">
        <img src={logo} alt="" />
        <span>torquetwin</span>
      </span>
      {!wall && (
        <nav aria-label="Pages">
          {routes
            .filter(({ inMenu }) => inMenu)
            .map(({ path, title }) => (
              <Link key={path} to={path} aria-current={path === section ? 'page' : undefined}>
                {title}
              </Link>
            ))}
        </nav>
      )}
      <span className="top-bar-middle">
        {simulated > 0 && (
          <span className="simulated">
            <strong>Simulated</strong>
            <span>{simulated === total ? 'not a real mill' : `${simulated} of ${total} drives`}</span>
          </span>
        )}
      </span>
      <AlarmSound />
      <Clock />
      {wall ? (
        <Link className="top-bar-button" to={withSearchParams(address, { wall: null })}>
          Leave wall mode
        </Link>
      ) : (
        <>
          <DisplayMenu />
          <AccountMenu />
        </>
      )}
    </div>
  );
}
