import { ALARM_KINDS } from '@torquetwin/contracts/alarm-kinds.js';
import type { OutOfService } from '@torquetwin/contracts/alarm.js';
import type { List } from '@torquetwin/contracts/list.js';
import type { ReactNode } from 'react';
import { request } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { DataTable, type Column } from '../../components/data-table.js';
import { DriveName, DriveOptions } from '../../components/drive-name.js';
import { Field, Options, SelectField } from '../../components/field.js';
import { Loaded } from '../../components/loaded.js';
import { Timestamp } from '../../components/timestamp.js';
import { Panel } from '../../components/panel.js';
import { ActionButton, FormButton } from '../../components/role-buttons.js';
import { alarmTitle } from '../../format/wording.js';

/** No drive's id has a space. */
const THE_DAEMON = 'the daemon';

function TakeOutButton({ driveId }: { driveId: string | null }): ReactNode {
  async function takeOut(field: (name: string) => string): Promise<void> {
    await request('POST', '/alarms/out-of-service', {
      driveId: field('driveId') === THE_DAEMON ? null : field('driveId'),
      kind: field('kind') === 'all' ? null : field('kind'),
      reason: field('reason'),
    });
  }
  return (
    <FormButton
      needs="engineer"
      label="Take out of service…"
      title="Take alarms out of service"
      submitLabel="Take out of service"
      onSubmit={takeOut}
    >
      <p>No one is alerted to these alarms until an engineer returns them to service. The history still has them.</p>
      <SelectField label="Drive" name="driveId" required defaultValue={driveId ?? ''}>
        <option value="">Choose…</option>
        <DriveOptions />
        <option value={THE_DAEMON}>System (storage and InfluxDB)</option>
      </SelectField>
      <SelectField label="Alarm" name="kind" required>
        <option value="">Choose…</option>
        <option value="all">Every alarm</option>
        <Options of={ALARM_KINDS} label={alarmTitle} />
      </SelectField>
      <Field label="Reason" name="reason" maxLength={500} autoComplete="off" />
    </FormButton>
  );
}

/** What is out of service, whether or not it is active. */
export function OutOfServicePanel({ driveId }: { driveId: string | null }): ReactNode {
  const list = useApi<List<OutOfService>>('/alarms/out-of-service', { intervalMs: 5000 });
  const putBack = (entry: OutOfService): Promise<void> =>
    request('POST', '/alarms/return-to-service', { driveId: entry.driveId, kind: entry.kind });
  const columns: Column<OutOfService>[] = [
    { title: 'Since', cell: ({ since }) => <Timestamp at={since} /> },
    { title: 'Drive', cell: (entry) => <DriveName id={entry.driveId} /> },
    { title: 'Alarm', cell: ({ kind }) => <strong>{kind === null ? 'Every alarm' : alarmTitle(kind)}</strong> },
    { title: 'Reason', cell: ({ reason }) => <span className="free-text">{reason}</span> },
    { title: 'By', cell: ({ by }) => by },
    {
      title: 'Actions',
      numeric: true,
      cell: (entry) => (
        <ActionButton needs="engineer" work={() => putBack(entry)}>
          Return to service
        </ActionButton>
      ),
    },
  ];

  return (
    <Panel
      title="Out of service"
      note="Kept quiet with no end, as during a repair"
      actions={<TakeOutButton driveId={driveId} />}
      flush
    >
      <Loaded resource={list}>
        {({ items }) => (
          <DataTable
            label="Out of service"
            columns={columns}
            rows={items.filter((entry) => driveId === null || entry.driveId === driveId)}
            rowKey={(entry) => `${entry.driveId ?? ''} ${entry.kind ?? ''}`}
            empty="Nothing is out of service."
          />
        )}
      </Loaded>
    </Panel>
  );
}
