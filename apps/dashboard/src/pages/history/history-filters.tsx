import { ALARM_KINDS } from '@torquetwin/contracts/alarm-kinds.js';
import type { List } from '@torquetwin/contracts/list.js';
import { MAINTENANCE_TYPES } from '@torquetwin/contracts/maintenance.js';
import type { Part } from '@torquetwin/contracts/part.js';
import { useEffect, useRef, type ReactNode } from 'react';
import { useApi } from '../../api/use-api.js';
import { DriveFilter } from '../../components/drive-name.js';
import { Options } from '../../components/field.js';
import { PeriodPicker } from '../../components/period-picker.js';
import { setSearchParams, useSearchParam } from '../../navigation/address.js';
import type { Period } from '../../navigation/period.js';
import { kindTitle, TYPE_TITLES } from './event-wording.js';

const TYPING_PAUSE_MS = 300;
export const HISTORY_PERIODS = ['24h', '7d', '30d', '1y', 'all'];

function SearchBox(): ReactNode {
  const [text] = useSearchParam('text');
  const box = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => {
    box.current!.value = text ?? '';
  }, [text]);
  useEffect(() => () => clearTimeout(timer.current), []);
  return (
    <input
      ref={box}
      className="history-search"
      type="search"
      aria-label="Search for words"
      placeholder="Search for words"
      title="Finds whole words. wob* finds any word that starts so."
      maxLength={200}
      onChange={({ target }) => {
        clearTimeout(timer.current);
        timer.current = setTimeout(() => setSearchParams({ text: target.value || null }), TYPING_PAUSE_MS);
      }}
    />
  );
}

function TypeFilter(): ReactNode {
  const [type, choose] = useSearchParam('type');
  const known: string[] = [...Object.keys(TYPE_TITLES), ...MAINTENANCE_TYPES, ...ALARM_KINDS];

  return (
    <select aria-label="Type" value={type ?? ''} onChange={({ target }) => choose(target.value)}>
      <option value="">All types</option>
      <Options of={Object.keys(TYPE_TITLES) as (keyof typeof TYPE_TITLES)[]} label={(each) => TYPE_TITLES[each]} />
      {type && !known.includes(type) && <Options of={[type]} label={kindTitle} />}
      <optgroup label="One kind of work">
        <Options of={MAINTENANCE_TYPES} label={kindTitle} />
      </optgroup>
      <optgroup label="One kind of alarm">
        <Options of={ALARM_KINDS} label={kindTitle} />
      </optgroup>
    </select>
  );
}

function PartFilter(): ReactNode {
  const [part, choose] = useSearchParam('part');
  const { data, reload } = useApi<List<Part>>('/parts');
  const parts = data?.items ?? [];
  return (
    <select aria-label="Part" onFocus={reload} value={part ?? ''} onChange={({ target }) => choose(target.value)}>
      <option value="">All parts</option>
      {part && !parts.some(({ id }) => id === part) && <option>{part}</option>}
      {parts.map(({ id, kind, serial, fitted, driveId }) => (
        <option key={id} value={id}>
          {kind === 'joint' ? 'Joint' : 'Bearings'} {serial} {fitted ? 'on' : 'taken off'} {driveId}
        </option>
      ))}
    </select>
  );
}

export function HistoryFilters({ period }: { period: Period }): ReactNode {
  return (
    <div className="toolbar history-filters" role="search">
      <SearchBox />
      <DriveFilter />
      <PartFilter />
      <TypeFilter />
      <span className="toolbar-gap" />
      <PeriodPicker period={period} presets={HISTORY_PERIODS} />
    </div>
  );
}
