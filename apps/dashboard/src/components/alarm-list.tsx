import { isAnnunciated, type Alarm } from '@torquetwin/contracts/alarm.js';
import { memo, type ComponentType, type ReactNode } from 'react';
import { alarmStatus, alarmTitle } from '../format/wording.js';
import { AcknowledgeButton } from './acknowledge-button.js';
import { AlarmSource } from './alarm-source.js';
import { MessageText } from './message-text.js';
import { Timestamp } from './timestamp.js';
import { PriorityMark } from './priority-mark.js';
import './alarm-list.css';

type Actions = ComponentType<{ alarm: Alarm }>;

const AlarmRow = memo(function AlarmRow({ alarm, actions: Buttons }: { alarm: Alarm; actions: Actions }): ReactNode {
  const { priority, active, state, shelvedUntil } = alarm;
  const shelved = shelvedUntil !== null;
  return (
    <li className="alarm-row" data-priority={priority} data-urgent={state === 'unacknowledged'}>
      <PriorityMark priority={priority} active={active} acknowledged={!isAnnunciated(alarm)} />
      <strong className="alarm-row-title">
        {alarmTitle(alarm.kind)}{' '}
        {alarm.firstOut && (
          <span className="tag tag-plain" title="The first of a burst of alarms on its stand">
            First out
          </span>
        )}{' '}
        {alarm.late && (
          <span className="tag tag-plain" title="Found in data that came late, so it may be long past">
            Late data
          </span>
        )}{' '}
        {alarm.sensorFault && (
          <span className="tag tag-doubt" title="The reading turned out to be no load">
            Sensor fault
          </span>
        )}
      </strong>
      <span className="alarm-row-time">
        <Timestamp at={alarm.raisedAt} />
      </span>
      <span className="alarm-row-source">
        <AlarmSource alarm={alarm} />
      </span>
      <p className="alarm-row-message">
        <MessageText of={alarm} />
      </p>
      <div className="alarm-row-foot">
        <span>
          {alarmStatus(alarm)}
          {alarm.count > 1 && (
            <span className="alarm-row-note">
              {alarm.count} times, last <Timestamp at={alarm.lastRaisedAt} />
            </span>
          )}
          {shelved && (
            <span className="alarm-row-note">
              Until <Timestamp at={shelvedUntil} />, by {alarm.shelvedBy}: {alarm.shelvedReason}
            </span>
          )}
        </span>
        <Buttons alarm={alarm} />
      </div>
    </li>
  );
});

/** Stacked in a narrow column, and laid out like a table where there is room. */
export function AlarmList({ alarms, actions = AcknowledgeButton }: { alarms: Alarm[]; actions?: Actions }): ReactNode {
  return (
    <ul className="alarm-list">
      {alarms.map((alarm) => (
        <AlarmRow key={alarm.id} alarm={alarm} actions={actions} />
      ))}
    </ul>
  );
}
