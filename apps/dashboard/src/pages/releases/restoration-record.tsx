import type { MaintenanceRecord } from '@torquetwin/contracts/maintenance.js';
import type { RestorationGuide } from '@torquetwin/contracts/restoration.js';
import type { ReactNode } from 'react';
import { Callout } from '../../components/callout.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { digitsOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';

interface Props {
  record: MaintenanceRecord;
  guide: RestorationGuide | null;
}

export function RestorationRecord({ record, guide }: Props): ReactNode {
  const format = useFormat();
  const { at, by, checklist, note, pressureMPa, shearTube } = record;
  const items = guide ? [...guide.checks, ...guide.steps] : [];
  const ticked = items.filter(({ id }) => checklist?.includes(id)).length;
  const warning = guide?.release?.id === record.releaseId ? guide.recordWarning : null;

  return (
    <Panel title="Restoration" className="restoration">
      {warning && (
        <Callout tone="high" title="Do not start the drive yet.">
          {format.coded(guide?.codedRecordWarning, warning)}
        </Callout>
      )}
      <p className="verdict" role="status">
        {warning ? 'Recorded' : 'Restored'} by {by} on {format.date(at)} at {format.time(at)} {format.zone(at)}.
      </p>
      <Figures>
        <Figure name="Pressure reached" value={format.pressure(pressureMPa)} />
        <Figure name="New shear tube" value={shearTube ?? digitsOf(null)} />
        {guide && checklist && <Figure name="Checks and steps ticked" value={`${ticked} of ${items.length}`} />}
      </Figures>
      {note !== null && <blockquote>{note}</blockquote>}
    </Panel>
  );
}
