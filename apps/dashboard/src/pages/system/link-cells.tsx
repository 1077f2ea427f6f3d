import type { SourceHealth } from '@torquetwin/contracts/source.js';
import type { ReactNode } from 'react';
import type { Column } from '../../components/data-table.js';
import { Timestamp } from '../../components/timestamp.js';
import { counted } from '../../format/wording.js';

/** What a source and a destination have in common. */
type Link = Pick<SourceHealth, 'id' | 'type' | 'address' | 'lastGoodAt' | 'errors' | 'lastError'>;

export const HEALTH_REFRESH_MS = 2000;

export function LinkName({ name, address }: { name: string; address: string }): ReactNode {
  return (
    <>
      <strong>{name}</strong>
      <div className="soft free-text">{address}</div>
    </>
  );
}

export const LAST_GOOD: Column<Link> = {
  title: 'Last good',
  cell: ({ lastGoodAt }) =>
    lastGoodAt === null ? <span className="soft">Not yet</span> : <Timestamp at={lastGoodAt} />,
};

export const ERRORS: Column<Link> = {
  title: 'Errors',
  cell: ({ errors, lastError }) =>
    lastError === null ? (
      <span className="soft no-errors">None</span>
    ) : (
      <>
        {counted(errors, 'error')}, the last at <Timestamp at={lastError.at} />
        <div className="soft free-text">{lastError.message}</div>
      </>
    ),
};
