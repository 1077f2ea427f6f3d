import type { List } from '@torquetwin/contracts/list.js';
import type { Part } from '@torquetwin/contracts/part.js';
import type { ReactNode } from 'react';
import { request, withParams } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { ChoiceButtons } from '../../components/choice-buttons.js';
import { ExportLink } from '../../components/export-link.js';
import { Loaded } from '../../components/loaded.js';
import { MessagePanel } from '../../components/message-panel.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { digitsOf } from '../../format/quantity.js';
import { hasWords } from '../../format/wording.js';
import { daemonNowMs } from '../../live/connection.js';
import { useDriveEntries } from '../../live/use-plant.js';
import { useSearchParam } from '../../navigation/address.js';
import { useChoice } from '../../navigation/use-choice.js';
import { isDueWithin, isSpare } from './part-groups.js';
import { FittedTable, RemovedTable } from './part-tables.js';
import './parts.css';

const HORIZON_DAYS = { month: 30, quarter: 90, year: 365 };

interface PartsData {
  parts: Part[];
  nowMs: number;
}

async function loadParts(): Promise<PartsData> {
  const parts: Part[] = [];
  let cursor: string | null = null;
  do {
    const page: List<Part> = await request('GET', withParams('/parts', { limit: 10_000, cursor }));
    parts.push(...page.items);
    cursor = page.next;
  } while (cursor !== null);
  return { parts, nowMs: daemonNowMs() };
}

function Totals({ parts, nowMs }: PartsData): ReactNode {
  const count = (test: (part: Part) => boolean): string => digitsOf(parts.filter(test).length);
  return (
    <section className="panel parts-totals" aria-label="Totals">
      <Figures>
        <Figure name="To inspect" value={count((part) => part.fitted && part.inspectionRequired)} />
        {Object.values(HORIZON_DAYS).map((days) => {
          const due = parts.filter((part) => isDueWithin(part, days, nowMs));
          const provisional = due.filter((part) => part.provisional && !part.inspectionRequired).length;
          return (
            <Figure key={days} name={`Due in ${days} days`} value={digitsOf(due.length)}>
              {provisional > 0 && `${digitsOf(provisional)} provisional`}
            </Figure>
          );
        })}
        <Figure
          name="No forecast"
          value={count((part) => part.fitted && !part.inspectionRequired && part.remainingHours === null)}
        />
        <Figure name="Spares" value={count(isSpare)} />
      </Figures>
    </section>
  );
}

function Tables({ parts, nowMs, filtered }: PartsData & { filtered: boolean }): ReactNode {
  const [horizon, setHorizon] = useChoice('due', ['any', 'month', 'quarter', 'year']);
  const fitted = parts.filter((part) =>
    horizon === 'any' ? part.fitted : isDueWithin(part, HORIZON_DAYS[horizon], nowMs),
  );
  const titles = { month: '30 d', quarter: '90 d', year: '1 y', any: 'All' };
  const noMatch = <MessagePanel title="No part matches" />;
  return (
    <>
      <Panel
        title="Fitted"
        note="The most urgent first. A joint is due at its earliest life"
        actions={<ChoiceButtons label="Due within" choices={titles} value={horizon} onChoose={setHorizon} />}
        flush
      >
        <FittedTable
          parts={fitted}
          nowMs={nowMs}
          empty={horizon === 'any' ? noMatch : <MessagePanel title="No part is known to be due by then" />}
        />
      </Panel>
      <Panel title="Spares and removed parts" note="A serial number takes its damage along to the next drive" flush>
        <RemovedTable
          parts={parts.filter((part) => !part.fitted)}
          empty={
            filtered ? (
              noMatch
            ) : (
              <MessagePanel title="No part has been taken off">
                When a new joint or new bearings are recorded in the history, the old ones are listed here.
              </MessagePanel>
            )
          }
        />
      </Panel>
    </>
  );
}

export function PartsPage(): ReactNode {
  const resource = useApi('all parts', { load: loadParts, intervalMs: 30_000 });
  const drives = useDriveEntries();
  const [kind, setKind] = useChoice('kind', ['all', 'joint', 'bearings']);
  const [text, setText] = useSearchParam('text');
  const search = text?.trim() ?? '';
  const places = new Map(drives.map(({ id, name, line, stand }) => [id, [name, line, stand].join(' ')]));

  const matches = (part: Part): boolean =>
    (kind === 'all' || part.kind === kind) && hasWords([part.serial, part.driveId, places.get(part.driveId)], search);

  return (
    <div className="page">
      <header className="toolbar">
        <h1>Parts</h1>
        <span className="toolbar-gap" />
        <input
          type="search"
          aria-label="Drive or serial number"
          placeholder="Drive or serial number"
          value={text ?? ''}
          onChange={(event) => setText(event.target.value)}
        />
        <ChoiceButtons
          label="Kind"
          choices={{ all: 'All', joint: 'Joints', bearings: 'Bearings' }}
          value={kind}
          onChoose={setKind}
        />
        <ExportLink path="/parts">Export all</ExportLink>
      </header>
      <Loaded resource={resource}>
        {({ parts, nowMs }) => (
          <>
            <Totals parts={parts.filter(matches)} nowMs={nowMs} />
            <Tables parts={parts.filter(matches)} nowMs={nowMs} filtered={kind !== 'all' || search !== ''} />
          </>
        )}
      </Loaded>
    </div>
  );
}
