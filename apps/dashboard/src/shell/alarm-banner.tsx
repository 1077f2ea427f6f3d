import { PRIORITIES } from '@torquetwin/contracts/alarm-kinds.js';
import type { ReactNode } from 'react';
import { AcknowledgeButton } from '../components/acknowledge-button.js';
import { AlarmSource } from '../components/alarm-source.js';
import { MessageText } from '../components/message-text.js';
import { Timestamp } from '../components/timestamp.js';
import { PriorityMark } from '../components/priority-mark.js';
import { alarmTitle, setAsideText } from '../format/wording.js';
import { isSetAside } from '../live/alarm-order.js';
import { useAlarms } from '../live/use-plant.js';
import { Link } from '../navigation/link.js';
import './banners.css';

/** The most urgent alarm and a count of all. Its height is fixed, so a new alarm moves nothing under a finger. */
export function AlarmBanner(): ReactNode {
  const all = useAlarms();
  const alarms = all.filter((alarm) => !isSetAside(alarm));
  const setAside = setAsideText(all);
  const [first] = alarms;
  return (
    <section
      className="banner alarm-banner live-values"
      aria-label="Alarm banner"
      data-priority={first?.priority}
      data-urgent={first?.active === true && !first.acknowledged}
    >
      <div className="alarm-banner-first" role="status">
        {first ? (
          <>
            <PriorityMark priority={first.priority} active={first.active} acknowledged={first.acknowledged} />
            <strong>{alarmTitle(first.kind)}</strong>
            <span className="alarm-banner-source">
              <AlarmSource alarm={first} />
            </span>
            <span className="soft">
              <Timestamp at={first.raisedAt} />
              {!first.active && ', cleared'}
              {first.acknowledged && ', acknowledged'}
            </span>
            <span className="alarm-banner-message" aria-live="off">
              <MessageText of={first} />
            </span>
          </>
        ) : (
          <span className="soft">{all.length === 0 ? 'No alarms' : 'No alarm calls for attention'}</span>
        )}
      </div>
      {first && <AcknowledgeButton key={first.id} alarm={first} />}
      {all.length > 0 && (
        <Link className="alarm-banner-counts" to="/alarms" title="All open alarms">
          {PRIORITIES.map((priority) => {
            const own = alarms.filter((alarm) => alarm.priority === priority);
            return (
              own.length > 0 && (
                <span key={priority}>
                  <PriorityMark priority={priority} active={own.some(({ active }) => active)} />×{own.length}
                </span>
              )
            );
          })}
          {setAside !== '' && <span className="soft">{setAside}</span>}
        </Link>
      )}
    </section>
  );
}
