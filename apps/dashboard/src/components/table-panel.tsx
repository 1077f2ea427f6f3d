import type { ReactNode } from 'react';
import { DataTable, ListTable, type ListResource, type TableProps } from './data-table.js';
import { Panel, type PanelProps } from './panel.js';

type Props<Row> = Omit<PanelProps, 'flush' | 'children'> &
  Omit<TableProps<Row>, 'label'> & { label?: string } & ({ rows: Row[] } | { list: ListResource<Row> });

/** A panel that holds one table, of given rows or of a list route. The table is labelled with the title by default. */
export function TablePanel<Row>(props: Props<Row>): ReactNode {
  const table = { label: props.title, ...props };
  return (
    <Panel {...props} flush>
      {'list' in table ? <ListTable {...table} /> : <DataTable {...table} />}
    </Panel>
  );
}
