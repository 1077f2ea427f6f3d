import type { HistoryEvent } from '@torquetwin/contracts/event.js';
import type { List } from '@torquetwin/contracts/list.js';
import type { Changes, Reload } from '@torquetwin/contracts/reload.js';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { Callout } from '../../components/callout.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { RoleButton } from '../../components/role-buttons.js';
import { digitsOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveEntries } from '../../live/use-plant.js';
import { Link } from '../../navigation/link.js';

function linesOf(what: string, changes: Changes): string[] {
  return Object.entries(changes)
    .filter(([, ids]) => ids.length > 0)
    .map(([verb, ids]) => `${what} ${verb}: ${ids.join(', ')}.`);
}

function Outcome({ reload: { drives, sources, needsRestart, warnings } }: { reload: Reload }): ReactNode {
  const lines = [...linesOf('Drives', drives), ...linesOf('Sources', sources)];
  return (
    <>
      <Callout title="Reloaded.">{lines.join(' ') || 'No drive or source has changed.'}</Callout>
      {needsRestart.length > 0 && (
        <Callout tone="low" title="These keep their old values until a restart:">
          {needsRestart.join(', ')}
        </Callout>
      )}
      {warnings.map((warning) => (
        <Callout key={warning} tone="low" title="Warning:">
          {warning}
        </Callout>
      ))}
    </>
  );
}

function CurrentPlant(): ReactNode {
  const format = useFormat();
  const drives = useDriveEntries();
  const reloads = useApi<List<HistoryEvent>>('/events?type=plant-reloaded&limit=1', { intervalMs: 30_000 }).data;
  const last = reloads?.items[0];
  return (
    <div className="live-values">
      <Figures>
        <Figure name="Drives" value={drives.length} />
        <Figure name="Last reloaded" value={last ? format.date(last.at) : reloads ? 'Never' : digitsOf(null)}>
          {last && `at ${format.time(last.at)}${last.by === null ? '' : `, by ${last.by}`}`}
        </Figure>
      </Figures>
    </div>
  );
}

export function ReloadPanel(): ReactNode {
  const {
    mutate,
    isPending,
    error,
    data: outcome,
  } = useMutation({ mutationFn: () => request<Reload>('POST', '/reload', {}) });

  const button = (
    <RoleButton needs="engineer" disabled={isPending} onClick={() => mutate()}>
      Reload the plant file
    </RoleButton>
  );
  return (
    <Panel title="Plant file" actions={button}>
      <CurrentPlant />
      <p className="soft">
        A reload puts the edited file in force while monitoring goes on. A file with an error changes nothing.
        <br />
        <Link to="/history?type=change">Earlier changes</Link>
      </p>
      {error !== null && (
        <p className="error reload-refusal" role="alert">
          {error.message}
        </p>
      )}
      <div className="reload-outcome" role="status">
        {outcome && <Outcome reload={outcome} />}
      </div>
    </Panel>
  );
}
