import { PRIORITIES } from '@torquetwin/contracts/alarm-kinds.js';
import { isAnnunciated, type Alarm, type AlarmState } from '@torquetwin/contracts/alarm.js';
import type { HistoryEvent } from '@torquetwin/contracts/event.js';
import type { List } from '@torquetwin/contracts/list.js';
import type { ReactNode } from 'react';
import { withParams } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { useDisabledReason } from '../../api/use-disabled-reason.js';
import { AlarmList } from '../../components/alarm-list.js';
import { DriveFilter } from '../../components/drive-name.js';
import { Options } from '../../components/field.js';
import { MessagePanel } from '../../components/message-panel.js';
import { Panel } from '../../components/panel.js';
import { ActionButton } from '../../components/role-buttons.js';
import { SignInLink } from '../../components/sign-in-link.js';
import { TablePanel } from '../../components/table-panel.js';
import { digitsOf } from '../../format/quantity.js';
import { capitalised, counted } from '../../format/wording.js';
import { isSetAside } from '../../live/alarm-order.js';
import { useAlarms, useIsLive } from '../../live/use-plant.js';
import { useSearchParam } from '../../navigation/address.js';
import { Link } from '../../navigation/link.js';
import { eventColumns } from '../history/event-columns.js';
import { actOn, AlarmActions } from './alarm-actions.js';
import { AlarmsFrame } from './alarms-frame.js';
import { OutOfServicePanel } from './out-of-service.js';

/** The seventh state, `normal`, is in the history. */
const STATE_LABELS: Record<Exclude<AlarmState, 'normal'>, string> = {
  unacknowledged: 'Active, unack.',
  returned: 'Cleared, unack.',
  acknowledged: 'Acknowledged',
  shelved: 'Shelved',
  suppressed: 'Suppressed',
  'out-of-service': 'Out of service',
};

function Filters({ alarms, suppressedKnown }: { alarms: Alarm[]; suppressedKnown: boolean }): ReactNode {
  const [state, chooseState] = useSearchParam('state');
  const [priority, choosePriority] = useSearchParam('priority');
  const choices = [[null, 'All'] as const, ...Object.entries(STATE_LABELS)];
  const count = (each: string | null): number | null =>
    each === 'suppressed' && !suppressedKnown
      ? null
      : alarms.filter((alarm) => (each ?? alarm.state) === alarm.state).length;
  return (
    <div className="toolbar">
      <div className="button-group alarm-states" role="group" aria-label="State">
        {choices.map(([each, label]) => (
          <button key={label} className="button" aria-pressed={each === state} onClick={() => chooseState(each)}>
            {label} <b className="live-values">{digitsOf(count(each))}</b>
          </button>
        ))}
      </div>
      <span className="toolbar-gap" />
      <select aria-label="Priority" value={priority ?? ''} onChange={({ target }) => choosePriority(target.value)}>
        <option value="">All priorities</option>
        <Options of={PRIORITIES} label={(each) => `${capitalised(each)} priority`} />
      </select>
      <DriveFilter />
    </div>
  );
}

/** It takes only the alarms that were on show when it was pressed. */
function AcknowledgeShown({ alarms }: { alarms: Alarm[] }): ReactNode {
  const disabledReason = useDisabledReason('operator');
  const annunciated = alarms.filter(isAnnunciated);
  if (alarms.length === 0) return null;
  if (disabledReason === 'signed-out') return <SignInLink>Sign in to acknowledge or shelve</SignInLink>;
  if (disabledReason === 'role') return <span className="soft">An operator can acknowledge and shelve</span>;
  if (annunciated.length < 2) return null;
  return (
    <ActionButton needs="operator" work={() => Promise.all(annunciated.map((alarm) => actOn(alarm, 'ack')))}>
      Acknowledge these {annunciated.length}
    </ActionButton>
  );
}

function Activity({ driveId }: { driveId: string | null }): ReactNode {
  const filter = { type: 'alarm', drive: driveId };
  const events = useApi<List<HistoryEvent>>(withParams('/events', { ...filter, limit: 8 }), { intervalMs: 3000 });
  return (
    <TablePanel
      title="Latest activity"
      className="event-table"
      actions={<Link to={withParams('/history', filter)}>All in the history</Link>}

      list={events}

      columns={eventColumns()}
      empty="There has been no alarm yet."
    />
  );
}

export function AlarmsPage(): ReactNode {
  const live = useIsLive();
  const open = useAlarms();
  // The socket tells only of the alarms that are on the list.
  const { data, error } = useApi<List<Alarm>>('/alarms?state=suppressed', { intervalMs: 2000 });
  const suppressed = error === null ? data?.items : undefined;
  const [driveId] = useSearchParam('drive');
  const [priority] = useSearchParam('priority');
  const [state] = useSearchParam('state');

  const all = [...open, ...(suppressed ?? []).filter(({ id }) => !open.some((alarm) => alarm.id === id))];
  const counting = all.filter(
    (alarm) => (driveId ?? alarm.driveId) === alarm.driveId && (priority ?? alarm.priority) === alarm.priority,
  );
  const shown = counting.filter((alarm) => (state ?? alarm.state) === alarm.state);
  const setAside = shown.filter((alarm) => isSetAside(alarm) || alarm.state === 'suppressed');
  const inForce = shown.filter((alarm) => !setAside.includes(alarm));
  const hidden = all.length - shown.length;
  const filtered = hidden > 0 && (
    <>
      The filter hides {counted(hidden, 'alarm')}. <Link to="/alarms">Show all</Link>
    </>
  );
  const none = hidden > 0 ? 'No open alarm matches' : 'No open alarms';

  return (
    <AlarmsFrame>
      <Filters alarms={counting} suppressedKnown={suppressed !== undefined} />
      {(state === null || inForce.length > 0 || setAside.length === 0) && (
        <Panel
          title="Open alarms"
          note={filtered || (inForce.length > 1 && 'The most urgent first')}
          actions={<AcknowledgeShown alarms={inForce} />}
          className="alarm-panel"
          flush
        >
          <div className="live-values">
            <AlarmList alarms={inForce} actions={AlarmActions} />
            {inForce.length === 0 && <MessagePanel title={live ? none : 'Alarms unknown'} />}
          </div>
        </Panel>
      )}
      {setAside.length > 0 && (
        <Panel
          title="Set aside"
          note={filtered || 'These make no sound, and stay off the banner'}
          className="alarm-panel"
          flush
        >
          <div className="live-values">
            <AlarmList alarms={setAside} actions={AlarmActions} />
          </div>
        </Panel>
      )}
      <OutOfServicePanel driveId={driveId} />
      <Activity driveId={driveId} />
    </AlarmsFrame>
  );
}
