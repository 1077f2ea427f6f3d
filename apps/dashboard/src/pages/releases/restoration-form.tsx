import type { ReleaseDetail } from '@torquetwin/contracts/limiter.js';
import type { MaintenanceRecord } from '@torquetwin/contracts/maintenance.js';
import type { RestorationGuide } from '@torquetwin/contracts/restoration.js';
import { useState, type ReactNode } from 'react';
import { drivePath, fieldError, request } from '../../api/request.js';
import { hasRole, session } from '../../api/session.js';
import { ActionForm } from '../../components/action-form.js';
import { Callout, Remarks } from '../../components/callout.js';
import { Field, TextField } from '../../components/field.js';
import { QualityTag } from '../../components/tags.js';
import { Timestamp } from '../../components/timestamp.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { Reading } from '../../components/reading.js';
import { SignInLink } from '../../components/sign-in-link.js';
import { quantity, textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDrive, useDriveSelector } from '../../live/use-plant.js';
import { useStore } from '../../state/store.js';
import { loadRestorations, currentRecord } from './release-data.js';
import { parsePressure } from './parse-pressure.js';
import { useChecklist } from './use-checklist.js';

const LOCK_OUT = 'lock-out';

interface Props {
  release: ReleaseDetail;
  guide: RestorationGuide;
  onRecorded: (record: MaintenanceRecord) => void;
}

function LivePressure({ driveId }: { driveId: string }): ReactNode {
  const format = useFormat();
  const pressure = useDrive(driveId)?.signals.pressure;
  if (!pressure) return null;
  return (
    <Figure name="Sensor now" value={<Reading of={format.pressure(pressure.value)} quality={pressure.quality} />}>
      {pressure.quality !== 'good' && <QualityTag signal={pressure} />}
    </Figure>
  );
}

function Targets({ guide }: { guide: RestorationGuide }): ReactNode {
  const format = useFormat();
  const { pumpToMPa, setTorqueNm, shearTube, tighteningTorqueNm } = guide;
  return (
    <div className="restoration-targets">
      <Figures>
        <Figure name="Tighten to" value={quantity(tighteningTorqueNm, 'Nm')}>
          {shearTube === null ? 'depends on the tube' : `tube ${shearTube}`}
        </Figure>
        <Figure name="Pump to" value={format.pressure(pumpToMPa)}>
          {pumpToMPa === null && 'see the unit’s chart '}for {textOf(format.torque(setTorqueNm))}
        </Figure>
        <LivePressure driveId={guide.driveId} />
      </Figures>
    </div>
  );
}

/** A pressure outside the band is more often a slip of the finger than the truth, so it takes one more tick. */
function PressureReached({ driveId }: { driveId: string }): ReactNode {
  const format = useFormat();
  const [typed, setTyped] = useState('');
  const band = useDriveSelector(driveId, ({ limiter }) => limiter?.pressureBand ?? null);
  const read = parsePressure(typed, format.pressureUnit);
  const bandText = band && `${format.pressure(band.lowMPa).digits} to ${textOf(format.pressure(band.highMPa))}`;
  const outside = band && 'mpa' in read && (read.mpa < band.lowMPa || read.mpa > band.highMPa);
  return (
    <div className="restoration-pressure">
      <Field
        label="Pressure reached"
        name="pressureMPa"
        unit={format.pressureUnit.name}
        hint="As the pump’s gauge shows it"
        inputMode="decimal"
        autoComplete="off"
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      {outside && (
        <label className="tick" data-priority="medium" key={typed}>
          <input type="checkbox" required />
          <span>That is outside {bandText}. Record it all the same.</span>
        </label>
      )}
    </div>
  );
}

export function RestorationForm({ release, guide, onRecorded }: Props): ReactNode {
  const format = useFormat();
  const user = useStore(session)?.user ?? null;
  const allowed = hasRole(user, 'operator');
  const [ticks, tick] = useChecklist(release.id);
  const ids = [LOCK_OUT, ...[...guide.checks, ...guide.steps].map(({ id }) => id)];
  const done = ids.filter((id) => ticks.includes(id));
  const next = ids.find((id) => !ticks.includes(id));

  async function record(field: (name: string) => string): Promise<void> {
    const read = parsePressure(field('pressureMPa'), format.pressureUnit);
    if ('fault' in read) throw fieldError('pressureMPa', read.fault);
    // Another tablet may have been first, or an answer may have been lost. The key stops what is sent twice at once.
    const earlier = await loadRestorations(release);
    const body = {
      type: 'restoration',
      at: release.restoredAt,
      pressureMPa: read.mpa,
      shearTube: field('shearTube'),
      note: field('note'),
      checklist: done,
    };
    const key = { 'Idempotency-Key': `restoration:${encodeURIComponent(release.id).slice(-200)}:${earlier.length}` };
    onRecorded(currentRecord(earlier) ?? (await request('POST', drivePath(guide.driveId, '/maintenance'), body, key)));
  }

  const item = ({ id, text, codedText }: RestorationGuide['steps'][number]): ReactNode => (
    <label className="tick" data-next={allowed && id === next}>
      <input
        type="checkbox"
        required
        checked={ticks.includes(id)}
        disabled={id !== LOCK_OUT && !ticks.includes(LOCK_OUT)}
        onChange={(event) => tick(id, event.target.checked)}
      />
      <span>{format.coded(codedText, text)}</span>
    </label>
  );

  return (
    <Panel
      title="Restoration"
      note={`${done.length} of ${ids.length} done${release.restoredAt === null ? '' : '. It grips again: tick what was done'}`}
      className="restoration"
    >
      {!allowed && (
        <Callout title="You can read the steps, but not tick them.">
          {user ? 'That takes an operator.' : <SignInLink>Sign in as an operator</SignInLink>}
        </Callout>
      )}
      <ActionForm needs="operator" submitLabel="Record the restoration" onSubmit={record}>
        <fieldset disabled={!allowed}>
          <Callout tone="medium" title="Lock out first.">
            <Remarks of={guide.warnings.map(({ text }) => text)} />
          </Callout>
          {item({ id: LOCK_OUT, text: 'The motor is stopped and locked out.', codedText: null })}
          <h3>Check</h3>
          <ul>
            {guide.checks.map((check) => (
              <li key={check.id}>{item(check)}</li>
            ))}
          </ul>
          <h3>Restore</h3>
          <Targets guide={guide} />
          <ol>
            {guide.steps.map((step) => (
              <li key={step.id}>{item(step)}</li>
            ))}
          </ol>
          <h3>Record{user && allowed && ` as ${user.name}`}</h3>
          <div className="restoration-fields">
            <PressureReached driveId={guide.driveId} />
            <Field
              label="New shear tube"
              name="shearTube"
              hint="Its type or its batch"
              maxLength={64}
              defaultValue={guide.shearTube ?? ''}
            />
            <TextField label="Note (optional)" name="note" rows={2} maxLength={10_000} />
          </div>
        </fieldset>
        {release.restoredAt !== null && (
          <Callout title="The limiter grips again, but the work is not recorded.">
            The record will be dated <Timestamp at={release.restoredAt} />.
          </Callout>
        )}
      </ActionForm>
      <p className="small-print">{guide.source}</p>
    </Panel>
  );
}
