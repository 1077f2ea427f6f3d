import type { List } from '@torquetwin/contracts/list.js';
import type { MaintenanceType } from '@torquetwin/contracts/maintenance.js';
import type { Part, PartKind } from '@torquetwin/contracts/part.js';
import type { RestorationGuide } from '@torquetwin/contracts/restoration.js';
import { useId, useState, type ReactNode } from 'react';
import { drivePath } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { Field } from '../../components/field.js';
import { textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveSelector } from '../../live/use-plant.js';

interface Props {
  type: MaintenanceType;
  driveId: string;
  /** What the fields start with, by name. */
  typed: Record<string, string>;
  checklist: string[] | null;
}

const NUMBER = { inputMode: 'decimal', autoComplete: 'off' } as const;

function PressureField({ type, driveId, typed }: Props): ReactNode {
  const format = useFormat();
  const setMPa = useDriveSelector(driveId, ({ limiter }) => limiter?.pressureBand?.setMPa ?? null) ?? null;
  return (
    <Field
      label={type === 'gauge-reading' ? 'Pressure on the gauge' : 'Pressure reached (optional)'}
      name="pressureMPa"
      unit={format.pressureUnit.name}
      hint={setMPa === null ? undefined : `The set pressure is ${textOf(format.pressure(setMPa))}.`}
      required={type === 'gauge-reading'}
      defaultValue={typed.pressureMPa}
      {...NUMBER}
    />
  );
}

/** For work that is written down afterwards, so no step is demanded. The page of a release leads through them. */
function Checklist({ driveId, checklist }: Props): ReactNode {
  const format = useFormat();
  const guide = useApi<RestorationGuide>(drivePath(driveId, '/restoration'), { paused: driveId === '' }).data;
  const [ticks, setTicks] = useState(checklist ?? []);
  const items = guide ? [...guide.warnings.slice(0, 1), ...guide.checks, ...guide.steps] : [];
  return (
    <details className="record-checklist" hidden={guide === null}>
      <summary>
        Checklist: {items.filter(({ id }) => ticks.includes(id)).length} of {items.length} ticked
      </summary>
      <input type="hidden" name="checklist" value={ticks.length > 0 ? JSON.stringify(ticks) : ''} />
      {items.map(({ id, text, codedText }) => (
        <label key={id}>
          <input
            type="checkbox"
            checked={ticks.includes(id)}
            onChange={({ target }) => setTicks(target.checked ? [...ticks, id] : ticks.filter((each) => each !== id))}
          />
          {format.coded(codedText, text)}
        </label>
      ))}
    </details>
  );
}

function ReplacementFields({ kind, typed }: { kind: PartKind; typed: Props['typed'] }): ReactNode {
  const listId = useId();
  const spares = useApi<List<Part>>(`/parts?fitted=false&kind=${kind}`).data?.items ?? [];
  const usedLife = (life: 'fatigue' | 'bearing', label: string): ReactNode => (
    <Field
      label={label}
      name={`usedLife.${life}`}
      unit="%"
      placeholder="0"
      required={false}
      defaultValue={typed[`usedLife.${life}`]}
      {...NUMBER}
    />
  );
  return (
    <>
      <Field
        label="Serial number (optional)"
        name="serial"
        hint="With it, the part’s damage follows it from drive to drive."
        list={listId}
        maxLength={64}
        autoComplete="off"
        required={false}
        defaultValue={typed.serial}
      />
      <datalist id={listId}>
        {spares.map(({ id, serial }) => serial !== null && <option key={id} value={serial} />)}
      </datalist>
      <div className="record-pair">
        {kind === 'joint' && usedLife('fatigue', 'Fatigue life used elsewhere')}
        {usedLife('bearing', 'Bearing life used elsewhere')}
      </div>
    </>
  );
}

/** The fields that only some types of record have. */
export function OwnFields(props: Props): ReactNode {
  const { type, typed } = props;
  switch (type) {
    case 'gauge-reading':
      return <PressureField {...props} />;
    case 'restoration':
      return (
        <>
          <div className="record-pair">
            <PressureField {...props} />
            <Field
              label="New shear tube (optional)"
              name="shearTube"
              hint="Its type or its batch."
              maxLength={64}
              required={false}
              defaultValue={typed.shearTube}
            />
          </div>
          <Checklist {...props} />
        </>
      );
    case 'joint-replaced':
      return <ReplacementFields kind="joint" typed={typed} />;
    case 'bearing-replaced':
      return <ReplacementFields kind="bearings" typed={typed} />;
    default:
      return null;
  }
}
