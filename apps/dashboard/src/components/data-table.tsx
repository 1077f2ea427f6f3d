import type { List } from '@torquetwin/contracts/list.js';
import type { ReactNode } from 'react';
import type { PagedList, Resource } from '../api/use-api.js';
import { useIsLive } from '../live/use-plant.js';
import { Loaded } from './loaded.js';
import { render, type Content } from './reading.js';
import './data-table.css';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => Content;
  /** Set to the right, on one line. */
  numeric?: boolean;
  /** Left out where the table is narrow. */
  minor?: boolean;
}

export interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  /** By default the row's `id`, or else its place in the list. */
  rowKey?: (row: Row) => string;
  /** Shown in the place of a table with no rows. Plain text is set as a quiet line. */
  empty: ReactNode;
}

export function DataTable<Row>({ label, columns, rows, rowKey, empty }: TableProps<Row> & { rows: Row[] }): ReactNode {
  if (rows.length === 0) return typeof empty === 'string' ? <p className="panel-none">{empty}</p> : empty;
  return (
    <div className="data-table" role="group" aria-label={label} tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ title, numeric, minor }) => (
              <th key={title} scope="col" data-numeric={numeric} data-minor={minor}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={rowKey?.(row) ?? (row as { id?: string }).id ?? index}>
              {columns.map(({ title, cell, numeric, minor }) => (
                <td key={title} data-numeric={numeric} data-minor={minor}>
                  {render(cell(row))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Pager({ list: { page, previous, next } }: { list: PagedList<unknown> }): ReactNode {
  const live = useIsLive();
  if (page === 1 && next === null) return null;
  return (
    <div className="pager">
      <span className="soft">Page {page}</span>
      <button className="button" disabled={!live || previous === null} onClick={() => previous?.()}>
        Previous
      </button>
      <button className="button" disabled={!live || next === null} onClick={() => next?.()}>
        Next
      </button>
    </div>
  );
}

export type ListResource<Row> = PagedList<Row> | Resource<List<Row>>;

/** A list route as a table, with its loading and error states and its pages. */
export function ListTable<Row>({ list, ...table }: TableProps<Row> & { list: ListResource<Row> }): ReactNode {
  return (
    <>
      <Loaded resource={list}>{({ items }) => <DataTable {...table} rows={items} />}</Loaded>
      {'page' in list && <Pager list={list} />}
    </>
  );
}
