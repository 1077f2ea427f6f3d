import type { HistoryEvent } from '@torquetwin/contracts/event.js';
import type { List } from '@torquetwin/contracts/list.js';
import type { Summary } from '@torquetwin/contracts/summary.js';
import type { ReactNode } from 'react';
import { withParams } from '../../api/request.js';
import { useApi, usePagedApi } from '../../api/use-api.js';
import { DataTable, type Column } from '../../components/data-table.js';
import { DriveFilter, DriveName } from '../../components/drive-name.js';
import { Loaded } from '../../components/loaded.js';
import { MessagePanel } from '../../components/message-panel.js';
import { Panel } from '../../components/panel.js';
import { PeriodPicker } from '../../components/period-picker.js';
import { Reading } from '../../components/reading.js';
import { ShareBar } from '../../components/share-bar.js';
import { TablePanel } from '../../components/table-panel.js';
import { duration } from '../../format/duration.js';
import { digitsOf } from '../../format/quantity.js';
import { counted } from '../../format/wording.js';
import { useSearchParam } from '../../navigation/address.js';
import { Link } from '../../navigation/link.js';
import { usePeriod } from '../../navigation/use-period.js';
import { eventColumns } from './event-columns.js';
import { HISTORY_PERIODS } from './history-filters.js';
import { HistoryFrame } from './history-frame.js';

function count(value: number): ReactNode {
  return <span className={value === 0 ? 'soft' : undefined}>{digitsOf(value)}</span>;
}

function span(seconds: number | null): ReactNode {
  return !seconds ? <span className="soft">{digitsOf(seconds)}</span> : <Reading of={duration(seconds)} />;
}

function columnsFor(summaries: Summary[]): Column<Summary>[] {
  const max = Math.max(1, ...summaries.map(({ releases }) => releases.total));
  return [
    { title: 'Drive', cell: ({ driveId }) => <DriveName id={driveId} /> },
    {
      title: 'Releases',
      cell: ({ driveId, from, to, releases: { total } }) => (
        <span className="summary-releases">
          {total === 0 ? (
            count(total)
          ) : (
            <Link to={withParams('/history', { drive: driveId, type: 'release', from, to: from && to })}>{total}</Link>
          )}
          <ShareBar share={total / max} />
        </span>
      ),
    },
    { title: 'Overload', numeric: true, cell: ({ releases }) => count(releases.overload) },
    { title: 'Premature', numeric: true, cell: ({ releases }) => count(releases.premature) },
    { title: 'Cause unknown', numeric: true, cell: ({ releases }) => count(releases.unknown) },
    { title: 'Only suspected', numeric: true, cell: ({ releases }) => count(releases.suspected) },
    {
      title: 'Mean time between',
      numeric: true,
      cell: ({ meanHoursBetweenReleases: hours }) => span(hours === null ? null : hours * 3600),
    },
    { title: 'Mean time to restore', numeric: true, cell: ({ meanSecondsToRestore }) => span(meanSecondsToRestore) },
    {
      title: 'Downtime',
      numeric: true,
      cell: ({ downtimeSeconds, releasesWithUnknownEnd: unknown }) => (
        <>
          {span(downtimeSeconds)}
          {unknown > 0 && <div className="soft">and {counted(unknown, 'release')} of unknown length</div>}
        </>
      ),
    },
    { title: 'Shear tubes', numeric: true, cell: ({ shearTubesUsed }) => count(shearTubesUsed) },
  ];
}

export function SummaryPage(): ReactNode {
  const [drive] = useSearchParam('drive');
  const { period, params } = usePeriod('all');
  const path = withParams('/summary', { drive, ...params });
  const resource = useApi<List<Summary>>(path, { intervalMs: 15_000 });
  const releases = usePagedApi<HistoryEvent>(withParams('/events', { type: 'released', drive, ...params }), {
    limit: 15,
    intervalMs: 15_000,
  });

  return (
    <HistoryFrame exportPath={path}>
      <div className="toolbar">
        <DriveFilter />
        <span className="toolbar-gap" />
        <PeriodPicker period={period} presets={HISTORY_PERIODS} />
      </div>
      <Panel
        title="Releases and what they cost"
        note="Drives that share a limiter each show its releases, so do not add them up"
        className="summary-table"
        flush
      >
        <Loaded resource={resource}>
          {({ items }) => (
            <DataTable
              label="Summary"
              columns={columnsFor(items)}
              rows={items}
              rowKey={({ driveId }) => driveId}
              empty={<MessagePanel title="The plant file has no drives" />}
            />
          )}
        </Loaded>
      </Panel>
      <TablePanel
        title="The releases of this period"
        className="event-table"
        label="Releases"
        list={releases}
        columns={eventColumns()}
        empty="No limiter released."
      />
    </HistoryFrame>
  );
}
