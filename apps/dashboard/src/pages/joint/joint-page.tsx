import type { DriveSizing } from '@torquetwin/contracts/sizing.js';
import type { ReactNode } from 'react';
import { drivePath, withParams } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { Remarks } from '../../components/callout.js';
import { Options } from '../../components/field.js';
import { Loaded } from '../../components/loaded.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { PeriodPicker } from '../../components/period-picker.js';
import { EstimatedTag } from '../../components/tags.js';
import { digitsOf, hoursLeft, quantity, textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import { useDriveSelector } from '../../live/use-plant.js';
import { useSearchParam } from '../../navigation/address.js';
import type { PageProps } from '../../navigation/route.js';
import { useChoice } from '../../navigation/use-choice.js';
import { usePeriod } from '../../navigation/use-period.js';
import { ChecksTable, VerdictTag, withTimes } from './checks-table.js';
import { SizesPanel } from './sizes-panel.js';
import './joint.css';

/** NAJICO's range. */
const SAFETY_FACTORS = ['1.5', '1.75', '2', '2.25', '2.5'] as const;

function Duty({ sizing: { driveId, duty, joint, passes, summary } }: { sizing: DriveSizing }): ReactNode {
  const format = useFormat();
  const { scaleNm, torque } = useDriveTorque(driveId);
  const estimated = useDriveSelector(driveId, ({ life }) => life.estimated);
  // The summary has no code and gives its torques in Nm or kNm, so another unit follows it.
  const isConverted = !['Nm', 'kNm'].includes(format.torqueUnit(scaleNm).name);
  const broken = joint.checks
    .filter(({ verdict, unit }) => verdict === 'fail' && unit === 'Nm')
    .map(({ value, limit }) => `${textOf(torque(value))}, limit ${textOf(torque(limit))}`);
  return (
    <Panel title="Is the joint big enough?" note={estimated && <EstimatedTag />} className="joint-duty">
      <p className="verdict">
        {withTimes(summary)} {isConverted && broken.length > 0 && `(${broken.join('; ')})`}
      </p>
      <Figures>
        <Figure name="Peak torque" value={torque(duty.peakNm)}>
          the highest sample
        </Figure>
        <Figure name="Normal torque" value={torque(duty.normalNm)}>
          {passes > 0
            ? `95th percentile of ${digitsOf(passes)} ${passes === 1 ? 'pass' : 'passes'}`
            : 'from the load history'}
        </Figure>
        <Figure name="Speed" value={quantity(duty.speedRpm, 'rpm', 1)}>
          the highest
        </Figure>
        <Figure name="Angle" value={quantity(duty.angleDeg, 'deg', 1)}>
          the largest
        </Figure>
        <Figure name="Bearing life" value={hoursLeft(joint.bearingLifeHours)}>
          of a new joint
        </Figure>
      </Figures>
    </Panel>
  );
}

function Findings({ sizing }: { sizing: DriveSizing }): ReactNode {
  const format = useFormat();
  const { joint } = sizing;
  const slipped = joint.limiters.some(({ checks }) =>
    checks.some(({ rule, verdict }) => rule === 'limiter-holds' && verdict === 'fail'),
  );
  const notes = [
    `The duty is that from ${Date.parse(sizing.from) === 0 ? 'the start of monitoring' : format.date(sizing.from)} to ${format.date(sizing.to)}.`,
    ...(slipped
      ? [
          'The peak reached the set torque, so it may be that of a jam. To judge the normal work alone, choose a period with no release.',
        ]
      : []),
    ...sizing.notes,
    ...joint.notes,
    'Ty is the joint’s maximum torque, and Tw its fatigue limit.',
    'This is advice: have the maker confirm a size before you order it.',
  ];
  return (
    <>
      <Duty sizing={sizing} />
      <div className="columns joint-columns">
        <div className="stack">
          <Panel
            title={`Joint ${joint.model ?? ''}`}
            note={joint.maker}
            actions={<VerdictTag verdict={joint.verdict} />}
            flush
          >
            <ChecksTable label="Checks of the joint" checks={joint.checks} />
          </Panel>
          {joint.limiters.map(({ model, verdict, checks }) => (
            <Panel
              key={model}
              title={`Limiter ${model ?? ''}`}
              note="At its own shaft"
              actions={<VerdictTag verdict={verdict} />}
              flush
            >
              <ChecksTable label="Checks of the limiter" checks={checks} />
            </Panel>
          ))}
        </div>
        <div className="stack">
          <SizesPanel sizing={sizing} />
          <Panel title="What it rests on">
            <Remarks of={notes} />
          </Panel>
        </div>
      </div>
    </>
  );
}

export function JointPage({ params }: PageProps): ReactNode {
  const { period, params: span } = usePeriod('30d');
  const [safetyFactor, setSafetyFactor] = useChoice('safetyFactor', SAFETY_FACTORS);
  const [lifeHours, setLifeHours] = useSearchParam('lifeHours');
  // With no start, the route would take the last 30 days.
  const query = { from: span.from ?? '1970-01-01', to: span.to, safetyFactor, lifeHours };
  const resource = useApi<DriveSizing>(withParams(drivePath(params.id!, '/size'), query), { intervalMs: 60_000 });
  return (
    <>
      <div className="toolbar">
        <PeriodPicker period={period} presets={['7d', '30d', '1y', 'all']} />
        <span className="toolbar-gap" />
        <label className="toolbar">
          Factor on peaks
          <select value={safetyFactor} onChange={(event) => setSafetyFactor(event.target.value)}>
            <Options of={SAFETY_FACTORS} />
          </select>
        </label>
        <label className="toolbar joint-life-wanted">
          Wanted bearing life, h
          <input
            type="number"
            min={1}
            placeholder="Any"
            defaultValue={lifeHours ?? ''}
            onBlur={({ target }) => target.validity.valid && setLifeHours(target.value)}
            onKeyDown={({ key, currentTarget }) =>
              key === 'Enter' && currentTarget.reportValidity() && setLifeHours(currentTarget.value)
            }
          />
        </label>
      </div>
      <Loaded resource={resource}>{(sizing) => <Findings sizing={sizing} />}</Loaded>
    </>
  );
}
