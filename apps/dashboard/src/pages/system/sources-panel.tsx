import type { List } from '@torquetwin/contracts/list.js';
import type { SourceHealth } from '@torquetwin/contracts/source.js';
import type { ReactNode } from 'react';
import { useApi } from '../../api/use-api.js';
import type { Column } from '../../components/data-table.js';
import { TablePanel } from '../../components/table-panel.js';
import { Timestamp } from '../../components/timestamp.js';
import { hertz } from '../../format/quantity.js';
import { ERRORS, HEALTH_REFRESH_MS, LAST_GOOD, LinkName } from './link-cells.js';

/** An open connection that brings nothing must not pass for a healthy one. */
function stateOf({ connected, connectedSince, lastGoodAt, rateHz }: SourceHealth): ReactNode {
  if (!connected) return <span className="tag tag-doubt">Not connected</span>;
  const silent = lastGoodAt === null || rateHz === 0;
  return (
    <>
      {silent ? <span className="tag tag-doubt">Connected, but silent</span> : 'Connected'}
      {connectedSince !== null && (
        <div className="soft">
          since <Timestamp at={connectedSince} />
        </div>
      )}
    </>
  );
}

const COLUMNS: Column<SourceHealth>[] = [
  { title: 'Source', cell: ({ id, address }) => <LinkName name={id} address={address} /> },
  { title: 'Protocol', minor: true, cell: ({ type }) => type.toUpperCase().replace('MODBUS-', 'Modbus ') },
  { title: 'State', cell: stateOf },
  { title: 'Polls or messages', cell: ({ rateHz }) => hertz(rateHz) },
  LAST_GOOD,
  ERRORS,
];

export function SourcesPanel(): ReactNode {
  const sources = useApi<List<SourceHealth>>('/sources', { intervalMs: HEALTH_REFRESH_MS });
  return (
    <TablePanel
      title="Sources"
      note="Read only: nothing is ever written to a PLC"
      className="link-table"
      list={sources}

      columns={COLUMNS}
      empty="The plant file names no source."
    />
  );
}
