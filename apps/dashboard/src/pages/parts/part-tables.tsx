import type { Priority } from '@torquetwin/contracts/alarm-kinds.js';
import type { Part } from '@torquetwin/contracts/part.js';
import type { ReactNode } from 'react';
import { drivePath, withParams } from '../../api/request.js';
import { toneOf } from '../../components/alarm-tone.js';
import { DataTable, type Column } from '../../components/data-table.js';
import { uniqueName } from '../../components/drive-name.js';
import { ShareCell } from '../../components/share-bar.js';
import { EstimatedTag, ProvisionalTag } from '../../components/tags.js';
import { percentAlong } from '../../components/torque-scale.js';
import { filledDamageText, seenDamage } from '../../format/damage.js';
import { daysUntil, dueIn, perhapsDueIn } from '../../format/due.js';
import { hoursLeft } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveAlarms, useDriveEntries, useDriveSelector } from '../../live/use-plant.js';
import { Link } from '../../navigation/link.js';
import { isSpare } from './part-groups.js';

const TIMELINE_DAYS = 730;
const KINDS: Record<Part['kind'], string> = { joint: 'Joint', bearings: 'Bearings' };

interface Props {
  parts: Part[];
  empty: ReactNode;
}

function DriveCell({ part: { driveId, fitted } }: { part: Part }): ReactNode {
  const drive = useDriveSelector(driveId, ({ life, signals }) => ({
    estimated: life.estimated,
    counting: signals.torque?.quality === 'good',
  }));
  const entries = useDriveEntries();
  const entry = entries.find(({ id }) => id === driveId);
  if (!drive || !entry) return driveId;
  return (
    <span className="part-drive">
      <Link className="quiet-link" to={drivePath(driveId, '/life')}>
        {uniqueName(entries, entry)}
      </Link>
      {fitted && drive.estimated && <EstimatedTag />}
      {fitted && !drive.counting && <span className="tag tag-doubt">No torque data</span>}
    </span>
  );
}

function PartCell({ part: { id, kind, serial } }: { part: Part }): ReactNode {
  return (
    <Link
      className="quiet-link"
      to={withParams('/history', { part: id, last: 'all' })}
      title="The history of this part"
    >
      {KINDS[kind]} {serial !== null && <span className="soft">{serial}</span>}
    </Link>
  );
}

function useAlarmTone({ driveId, kind, fitted }: Part): Priority | undefined {
  const alarms = useDriveAlarms(driveId);
  return fitted ? toneOf(alarms, kind === 'joint' ? 'fatigue' : 'bearing') : undefined;
}

function LowTag({ part }: { part: Part }): ReactNode {
  return useAlarmTone(part) && <span className="tag tag-strong">Life low</span>;
}

function UsedCell({ part }: { part: Part }): ReactNode {
  const { filledDamage } = part;
  const tone = useAlarmTone(part);
  const filled = filledDamageText(part);
  return (
    <>
      <ShareCell share={filledDamage} tone={tone} figure={seenDamage(part)} />
      {filled !== null && <div className="small-print">{filled}</div>}
      {part.atLeast && <div className="small-print">The gauge was clipped</div>}
    </>
  );
}

const USED: Column<Part> = { title: 'Life used', numeric: true, cell: (part) => <UsedCell part={part} /> };
const INSPECT = <span className="tag tag-strong">Inspect</span>;

export function FittedTable({ parts, empty, nowMs }: Props & { nowMs: number }): ReactNode {
  function due(part: Part): ReactNode {
    const { inspectionRequired, dueDate, reason, remainingHours, provisionalReason } = part;
    if (inspectionRequired) return INSPECT;
    if (remainingHours !== null && provisionalReason !== null) {
      return (
        <span className="part-due">
          <ProvisionalTag reason={provisionalReason} />{' '}
          {dueDate !== null && <span className="soft">{perhapsDueIn(dueDate, nowMs)}</span>} <LowTag part={part} />{' '}
          <span className="small-print">{provisionalReason}</span>
        </span>
      );
    }
    if (dueDate === null) return <span className="small-print">{reason ?? 'Too far off for a date.'}</span>;
    return (
      <span className="part-due">
        <time dateTime={dueDate}>{dueDate}</time> <span className="soft">{dueIn(dueDate, nowMs)}</span>{' '}
        <LowTag part={part} />
      </span>
    );
  }

  function timeline({ dueDate, inspectionRequired, provisional }: Part): ReactNode {
    const days = inspectionRequired ? 0 : dueDate === null || provisional ? null : daysUntil(dueDate, nowMs);
    return (
      <div className="part-timeline" aria-hidden>
        {days !== null && (
          <span data-beyond={days > TIMELINE_DAYS} style={{ width: percentAlong(days, TIMELINE_DAYS) }} />
        )}
      </div>
    );
  }

  const columns: Column<Part>[] = [
    { title: 'Drive', cell: (part) => <DriveCell part={part} /> },
    { title: 'Part', cell: (part) => <PartCell part={part} /> },
    USED,
    {
      title: 'Hours left',
      numeric: true,
      cell: (part) => hoursLeft(part.kind === 'joint' ? part.earliestHours : part.remainingHours),
    },
    { title: 'Due', cell: due },
    { title: 'The next two years, by quarters', minor: true, cell: timeline },
  ];
  return (
    <div className="parts-table fitted-parts">
      <DataTable label="Fitted parts" columns={columns} rows={parts} empty={empty} />
    </div>
  );
}

export function RemovedTable({ parts, empty }: Props): ReactNode {
  const format = useFormat();
  const day = (at: string | null): ReactNode =>
    at === null ? <span className="soft">before monitoring</span> : <time dateTime={at}>{format.date(at)}</time>;
  const state = (part: Part): ReactNode => (isSpare(part) ? <span className="tag tag-plain">Spare</span> : 'Removed');
  const columns: Column<Part>[] = [
    { title: 'Last on', cell: (part) => <DriveCell part={part} /> },
    { title: 'Part', cell: (part) => <PartCell part={part} /> },
    USED,
    { title: 'State', cell: (part) => (part.inspectionRequired ? INSPECT : state(part)) },
    { title: 'Fitted', minor: true, cell: ({ fittedAt }) => day(fittedAt) },
    { title: 'Removed', cell: ({ removedAt }) => day(removedAt) },
  ];
  return (
    <div className="parts-table">
      <DataTable label="Spares and removed parts" columns={columns} rows={parts} empty={empty} />
    </div>
  );
}
