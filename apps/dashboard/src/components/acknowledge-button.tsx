import { isAnnunciated, type Alarm } from '@torquetwin/contracts/alarm.js';
import { offlineAlarmId } from '@torquetwin/contracts/fleet.js';
import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import { useAction } from '../api/use-action.js';
import { useDisabledReason } from '../api/use-disabled-reason.js';
import { isFleetAlarm } from '../live/fleet.js';
import { ErrorText } from './error-text.js';
import { SignInLink } from './sign-in-link.js';

/** The list changes when the daemon's `alarm` event says so, not when the button is pressed. */
export function AcknowledgeButton({ alarm }: { alarm: Alarm }): ReactNode {
  const disabledReason = useDisabledReason('operator');
  const { mutate, isPending, error } = useAction();
  if (!isAnnunciated(alarm)) return null;
  if (isFleetAlarm(alarm)) {
    if (alarm.ownerUrl === null || !alarm.current || alarm.id === offlineAlarmId(alarm.daemon)) return null;
    return (
      <a className="button action" href={alarm.ownerUrl} rel="noreferrer">
        Acknowledge on {alarm.daemon}
      </a>
    );
  }
  if (disabledReason === 'signed-out') return <SignInLink className="button action">Sign in to acknowledge</SignInLink>;
  if (disabledReason === 'role') return <span className="action soft">An operator can acknowledge</span>;
  return (
    <span className="action">
      <ErrorText error={error} as="span" />
      <button
        className="button"
        disabled={disabledReason !== null || isPending}
        onClick={() => mutate(() => request('POST', `/alarms/${encodeURIComponent(alarm.id)}/ack`, {}))}
      >
        Acknowledge
      </button>
    </span>
  );
}
