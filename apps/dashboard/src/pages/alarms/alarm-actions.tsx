import { isAnnunciated, MAX_SHELVED_MINUTES, type Alarm } from '@torquetwin/contracts/alarm.js';
import type { ReactNode } from 'react';
import { request } from '../../api/request.js';
import { useDisabledReason } from '../../api/use-disabled-reason.js';
import { AcknowledgeButton } from '../../components/acknowledge-button.js';
import { AlarmSource } from '../../components/alarm-source.js';
import { Field, SelectField } from '../../components/field.js';
import { ActionButton, FormButton } from '../../components/role-buttons.js';
import { alarmTitle } from '../../format/wording.js';

const SHELF_MINUTES = {
  '15 minutes': 15,
  '1 hour': 60,
  '4 hours': 4 * 60,
  '8 hours': 8 * 60,
  '12 hours': 12 * 60,
  '1 day': 24 * 60,
  '3 days': 3 * 24 * 60,
  '7 days': MAX_SHELVED_MINUTES,
};

export function actOn({ id }: Alarm, action: 'ack' | 'shelve' | 'unshelve', body: object = {}): Promise<unknown> {
  return request('POST', `/alarms/${encodeURIComponent(id)}/${action}`, body);
}

function ShelveButton({ alarm }: { alarm: Alarm }): ReactNode {
  return (
    <FormButton
      needs="operator"
      label="Shelve…"
      title={`Shelve “${alarmTitle(alarm.kind)}”`}

      submitLabel="Shelve"
      onSubmit={(field) => actOn(alarm, 'shelve', { reason: field('reason'), minutes: Number(field('minutes')) })}
    >
      <p>
        This alarm of{' '}
        <strong>
          <AlarmSource alarm={alarm} />
        </strong>{' '}
        leaves the banner and stays quiet. When the time is up, it comes back if it is still active.
      </p>
      <Field label="Reason" name="reason" maxLength={500} autoComplete="off" hint="For the next shift." />
      <SelectField label="Shelve for" name="minutes" defaultValue={60}>
        {Object.entries(SHELF_MINUTES).map(([label, minutes]) => (
          <option key={minutes} value={minutes}>
            {label}
          </option>
        ))}
      </SelectField>
    </FormButton>
  );
}

/** What an operator can do with an alarm in its state. The page says once why others cannot. */
export function AlarmActions({ alarm }: { alarm: Alarm }): ReactNode {
  const disabledReason = useDisabledReason('operator');
  if (disabledReason === 'signed-out' || disabledReason === 'role') return null;
  if (alarm.state === 'suppressed' || alarm.state === 'out-of-service') return null;
  if (alarm.state === 'shelved') {
    return (
      <ActionButton needs="operator" work={() => actOn(alarm, 'unshelve')}>
        Unshelve
      </ActionButton>
    );
  }
  return (
    <div className="action">
      {isAnnunciated(alarm) && <AcknowledgeButton alarm={alarm} />}
      <ShelveButton alarm={alarm} />
    </div>
  );
}
