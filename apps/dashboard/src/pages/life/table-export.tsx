import type { ReactNode } from 'react';
import { drivePath } from '../../api/request.js';
import { ExportLink } from '../../components/export-link.js';

/** One table of a life's explanation, as a file. */
export function TableExport({ driveId, table }: { driveId: string; table: string }): ReactNode {
  return (
    <ExportLink path={drivePath(driveId, `/life/${table}`)} aria-label={`CSV of the ${table}`}>
      CSV
    </ExportLink>
  );
}
