import type { AlarmKind } from '@torquetwin/contracts/alarm-kinds.js';
import type { AlarmReport } from '@torquetwin/contracts/alarm-report.js';
import type { ReactNode } from 'react';
import { withParams } from '../../api/request.js';
import { AlarmList } from '../../components/alarm-list.js';
import type { Column } from '../../components/data-table.js';
import { DriveName } from '../../components/drive-name.js';
import { MessagePanel } from '../../components/message-panel.js';
import { ShareCell } from '../../components/share-bar.js';
import { TablePanel } from '../../components/table-panel.js';
import { Timestamp } from '../../components/timestamp.js';
import { Panel } from '../../components/panel.js';
import { digitsOf, percent } from '../../format/quantity.js';
import { alarmTitle } from '../../format/wording.js';
import { Link } from '../../navigation/link.js';

interface Source {
  driveId: string | null;
  kind: AlarmKind;
  alarms: number;
}

function sourceColumns({ from, to }: AlarmReport): Column<Source>[] {
  return [
    {
      title: 'Alarm',
      cell: ({ driveId, kind }) => (
        <Link to={withParams('/history', { drive: driveId, type: kind, from, to })}>{alarmTitle(kind)}</Link>
      ),
    },
    { title: 'Drive', cell: ({ driveId }) => <DriveName id={driveId} /> },
    { title: 'Times', numeric: true, cell: ({ alarms }) => digitsOf(alarms) },
  ];
}

export function TopTen({ report }: { report: AlarmReport }): ReactNode {
  const shareColumn: Column<Source & { share: number }> = {
    title: 'Share of all',
    cell: ({ share }) => <ShareCell share={share} figure={percent(share)} />,
  };
  return (
    <TablePanel
      title="Most frequent"
      note="Curing the first few takes most of the load away"
      label="Most frequent alarms"
      columns={[...sourceColumns(report), shareColumn]}
      rows={report.topTen}
      empty={<MessagePanel title="No alarms in this period" />}
    />
  );
}

export function Chattering({ report }: { report: AlarmReport }): ReactNode {
  return (
    <TablePanel<Source & { mostInAMinute: number }>
      title="Chattering"
      note="3 times or more within a minute"
      label="Chattering alarms"
      columns={[
        ...sourceColumns(report),
        { title: 'Most in a minute', numeric: true, cell: ({ mostInAMinute }) => mostInAMinute },
      ]}
      rows={report.chattering}
      empty="No alarm chattered."
    />
  );
}

export function Floods({ report, driveId }: { report: AlarmReport; driveId: string | null }): ReactNode {
  return (
    <TablePanel
      title="Floods"
      note="From over 10 alarms in 10 minutes until there are under 5"

      columns={[
        {
          title: 'From',
          cell: ({ from, to }) => (
            <Link to={withParams('/history', { drive: driveId, type: 'alarm', from, to })}>
              <Timestamp at={from} />
            </Link>
          ),
        },
        { title: 'To', cell: ({ to }) => <Timestamp at={to} /> },
        { title: 'Alarms', numeric: true, cell: ({ alarms }) => digitsOf(alarms) },
        { title: 'Most in 10 min', numeric: true, cell: ({ peak }) => digitsOf(peak) },
      ]}
      rows={report.floods}
      empty="There was no flood."
    />
  );
}

const NoActions = (): null => null;

export function Standing({ report: { standing } }: { report: AlarmReport }): ReactNode {
  return (
    <Panel title="Standing" note="Active now, and for over 24 hours" className="alarm-panel" flush>
      {standing.length > 0 ? (
        <AlarmList alarms={standing} actions={NoActions} />
      ) : (
        <p className="panel-none">No alarm has stood that long.</p>
      )}
    </Panel>
  );
}
