import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { Life } from '@torquetwin/contracts/life.js';
import type { ReactNode } from 'react';
import { MessageText } from '../../components/message-text.js';
import { QualityTag } from '../../components/tags.js';
import { smallShare, textOf } from '../../format/quantity.js';
import { counted, setAsideText, signalTitle } from '../../format/wording.js';
import { useAlarms } from '../../live/use-plant.js';

/** Below this share of time with good data, the life figures deserve a caveat. */
const FULL_COVERAGE = 0.95;

function lifeCaveats({ fatigue, bearing, coverage, provisionalReason }: Life): string {
  const hasForecast = (fatigue.remainingHours ?? bearing.remainingHours) !== null;
  const isPatchy = coverage !== null && coverage < FULL_COVERAGE;
  return [
    hasForecast && provisionalReason !== null
      ? `Provisional: ${provisionalReason}`
      : isPatchy && `Life figures rest on torque from ${textOf(smallShare(coverage))} of the time.`,
    fatigue.atLeast && 'The torque gauge was clipped, so the damage may be higher.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** What limits the trust in a card's figures. Signals with no place of their own on the card show here when they fail. */
export function DriveNotices({ drive: { id, notices, signals, life } }: { drive: DriveState }): ReactNode {
  const failed = Object.entries(signals).filter(
    ([name, { quality }]) => quality !== 'good' && name !== 'torque' && name !== 'pressure',
  );
  const setAside = setAsideText(useAlarms().filter(({ driveId }) => driveId === id));
  const caveats = lifeCaveats(life);
  if (notices.length === 0 && failed.length === 0 && caveats === '' && setAside === '') return null;
  return (
    <footer className="drive-notices">
      {failed.map(([name, signal]) => (
        <span key={name}>
          {signalTitle(name)} <QualityTag signal={signal} />
        </span>
      ))}
      {setAside !== '' && <span className="tag tag-plain">Alarms: {setAside}</span>}
      {caveats !== '' && <span>{caveats}</span>}
      {notices.length > 0 && (
        <details>
          <summary>{counted(notices.length, 'notice')}</summary>
          <ul>
            {notices.map((notice) => (
              <li key={notice.about + notice.message}>
                <MessageText of={notice} /> {notice.key !== null && <code>{notice.key}</code>}
              </li>
            ))}
          </ul>
        </details>
      )}
    </footer>
  );
}
