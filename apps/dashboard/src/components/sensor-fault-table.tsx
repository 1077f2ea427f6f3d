import type { SensorFault } from '@torquetwin/contracts/sensor-fault.js';
import type { ReactNode } from 'react';
import { drivePath, withParams } from '../api/request.js';
import { usePagedApi } from '../api/use-api.js';
import { duration } from '../format/duration.js';
import { quantity } from '../format/quantity.js';
import { faultTitle, signalTitle } from '../format/wording.js';
import { useDriveSelector } from '../live/use-plant.js';
import { Link } from '../navigation/link.js';
import type { Column } from './data-table.js';
import { ExportLink } from './export-link.js';
import { MessageText } from './message-text.js';
import { TablePanel } from './table-panel.js';
import { Timestamp } from './timestamp.js';
import { Reading } from './reading.js';

function Length({ fault: { startAt, endAt, ongoing } }: { fault: SensorFault }): ReactNode {
  if (ongoing) return <span className="tag tag-doubt">Ongoing</span>;
  const lengthMs = Date.parse(endAt) - Date.parse(startAt);
  return <Reading of={lengthMs < 2000 ? quantity(lengthMs, 'ms') : duration(lengthMs / 1000)} />;
}

/** A drive's sensor faults, or those of a period. With none, it takes no room. */
export function SensorFaultTable({ id, period }: { id: string; period?: Record<string, string | null> }): ReactNode {
  const path = withParams(drivePath(id, '/sensor-faults'), period ?? {});
  const version = useDriveSelector(id, ({ lastSensorFaultAt }) => lastSensorFaultAt);
  const list = usePagedApi<SensorFault>(path, { limit: 5, intervalMs: 30_000, version });
  const columns: Column<SensorFault>[] = [
    {
      title: 'Start',
      cell: ({ startAt, kind }) =>
        period || kind === 'zero-drift' ? (
          <Timestamp at={startAt} />
        ) : (
          <Link to={withParams('/history/capture', { drive: id, at: startAt })}>
            <Timestamp at={startAt} />
          </Link>
        ),
    },
    { title: 'Fault', cell: ({ kind }) => <strong>{faultTitle(kind)}</strong> },
    { title: 'Signal', minor: true, cell: ({ signal }) => signalTitle(signal) },
    { title: 'Length', numeric: true, cell: (fault) => <Length fault={fault} /> },
    { title: 'What happened, and what to check', cell: (fault) => <MessageText of={fault} /> },
  ];
  if (list.page === 1 && !list.error && !list.data?.items.length) return null;
  return (
    <TablePanel
      title="Sensor faults"
      actions={<ExportLink path={path} />}
      list={list}

      columns={columns}
      rowKey={({ signal, kind, startAt }) => `${signal} ${kind} ${startAt}`}
      empty={null}
    />
  );
}
