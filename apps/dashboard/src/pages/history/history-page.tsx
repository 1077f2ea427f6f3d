import type { HistoryEvent } from '@torquetwin/contracts/event.js';
import { useState, type ReactNode } from 'react';
import { withParams } from '../../api/request.js';
import { usePagedApi } from '../../api/use-api.js';
import { ListTable } from '../../components/data-table.js';
import { MessagePanel } from '../../components/message-panel.js';
import { useLocation } from '../../navigation/address.js';
import { Link } from '../../navigation/link.js';
import { usePeriod } from '../../navigation/use-period.js';
import { eventColumns } from './event-columns.js';
import { HistoryFilters } from './history-filters.js';
import { HistoryFrame } from './history-frame.js';

const FILTERS = ['text', 'drive', 'part', 'type'];

export function HistoryPage(): ReactNode {
  const { searchParams } = useLocation();
  const { period, params } = usePeriod('all');
  const path = withParams('/events', {
    ...Object.fromEntries(FILTERS.map((name) => [name, searchParams.get(name)?.trim()])),
    ...params,
  });
  const [correcting, setCorrecting] = useState<HistoryEvent | null>(null);
  const list = usePagedApi<HistoryEvent>(path, { intervalMs: 5000 });

  const empty =
    path === '/events' ? (
      <MessagePanel title="Nothing has happened yet">
        Alarms, releases, work and changes will be listed here.
      </MessagePanel>
    ) : (
      <MessagePanel title="No event matches">
        {searchParams.has('text') && 'The search takes whole words: end one with * to find all that start so.'}
        <br />
        <Link to="/history">Clear the filters</Link>
      </MessagePanel>
    );
  return (
    <HistoryFrame
      exportPath={path}

      correcting={correcting}
      onCorrectionEnd={() => setCorrecting(null)}
    >
      <HistoryFilters period={period} />
      <div className="panel event-table">
        <ListTable label="Events" list={list} columns={eventColumns(setCorrecting)} empty={empty} />
      </div>
    </HistoryFrame>
  );
}
