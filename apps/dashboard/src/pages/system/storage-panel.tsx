import type { StorageState } from '@torquetwin/contracts/storage.js';
import type { ReactNode } from 'react';
import { useApi } from '../../api/use-api.js';
import { Callout } from '../../components/callout.js';
import { Loaded } from '../../components/loaded.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { ShareBar } from '../../components/share-bar.js';
import { duration } from '../../format/duration.js';
import { bytes } from '../../format/quantity.js';
import { HEALTH_REFRESH_MS } from './link-cells.js';

function Retention({ name, days }: { name: string; days: number }): ReactNode {
  const span = Number.isInteger(days) ? { digits: String(days), unit: 'd' } : duration(days * 86_400);
  return <Figure name={name} value={span} />;
}

export function StoragePanel(): ReactNode {
  const storage = useApi<StorageState>('/storage', { intervalMs: HEALTH_REFRESH_MS });
  return (
    <Panel title="Storage" note="At the limit, the oldest waveforms and trends give way">
      <Loaded resource={storage}>
        {({ usedBytes, maxBytes, freeBytes, fault, retention }) => (
          <>
            {fault !== null && (
              <Callout tone="high" title="Data is not being saved.">
                {fault}
              </Callout>
            )}
            <Figures>
              <Figure name="Used" value={bytes(usedBytes)} />
              <Figure name="Limit" value={bytes(maxBytes)} />
              <Figure name="Free on the disk" value={bytes(freeBytes)} />
            </Figures>
            <ShareBar share={usedBytes / maxBytes} />
            <Figures>
              <Retention name="Waveforms, up to" days={retention.waveformsDays} />
              <Retention name="Second trends, up to" days={retention.secondTrendsDays} />
              <Retention name="Minute trends, up to" days={retention.minuteTrendsDays} />
            </Figures>
          </>
        )}
      </Loaded>
    </Panel>
  );
}
