import type { ExplainedLife } from '@torquetwin/contracts/life-explanation.js';
import type { Life } from '@torquetwin/contracts/life.js';
import type { ReactNode } from 'react';
import { toneOf } from '../../components/alarm-tone.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { ShareBar } from '../../components/share-bar.js';
import { EstimatedTag, ProvisionalTag } from '../../components/tags.js';
import { filledDamageText, seenDamage } from '../../format/damage.js';
import { dueIn, perhapsDueIn } from '../../format/due.js';
import { hoursLeft, percent, quantity, textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveAlarms } from '../../live/use-plant.js';
import { coverageOf } from './coverage.js';
import { earliestDamageOf, type LifeKind } from './damage-history.js';

/** Less would read as 0.0 h. */
const MIN_FILLED_HOURS = 0.05;

interface Props {
  explained: ExplainedLife;
  nowMs: number;
}

function whatIsDue({ endsFirst, dueDate, fatigue }: Life): string {
  if (endsFirst !== null) return endsFirst === 'fatigue' ? 'The joint ends first' : 'The bearings end first';
  return dueDate === fatigue.earliestDate ? 'For the joint alone' : 'For the bearings alone';
}

function NextChange({ life, nowMs }: { life: Life; nowMs: number }): ReactNode {
  const { dueDate, inspectionRequired, provisional } = life;
  const name = 'Next change';
  if (inspectionRequired)
    return (
      <Figure name={name} value="Inspect now">
        No forecast until then
      </Figure>
    );
  if (dueDate === null) return <Figure name={name} value="No forecast" />;
  return (
    <Figure name={name} value={provisional ? 'Provisional' : dueDate}>
      {whatIsDue(life)}, {(provisional ? perhapsDueIn : dueIn)(dueDate, nowMs)}
    </Figure>
  );
}

function hoursText(hours: number): string {
  return textOf(quantity(hours, 'h', hours < 100 ? 1 : 0));
}

function Outlook({ explained: { life, fittedAt }, nowMs }: Props): ReactNode {
  const format = useFormat();
  const { coverage, operatingHours, filledHours, runningShare } = life;
  const basis = {
    Coverage: textOf(coverageOf(coverage)),
    Operated: hoursText(operatingHours),
    ...(filledHours !== null && filledHours >= MIN_FILLED_HOURS && { 'Filled in': hoursText(filledHours) }),
    Running: textOf(percent(runningShare)),
  };
  return (
    <Panel
      title="Outlook"
      note={fittedAt === null ? 'Since monitoring began' : `Joint fitted on ${format.date(fittedAt)}`}
      className="life-outlook"
    >
      <Figures>
        <NextChange life={life} nowMs={nowMs} />
      </Figures>
      <dl className="life-basis">
        {Object.entries(basis).map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}

interface HoursProps {
  name: string;
  hours: number;
  date: string | null;
  provisional: boolean;
}

function Hours({ name, hours, date, provisional }: HoursProps): ReactNode {
  return (
    <Figure name={name} value={hoursLeft(hours)}>
      {provisional ? 'provisional' : hours === 0 ? 'reached' : date !== null && `to ${date}`}
    </Figure>
  );
}

function PartPanel({ explained, kind }: { explained: ExplainedLife; kind: LifeKind }): ReactNode {
  const { life } = explained;
  const { damage, filledDamage, remainingHours, endDate, reason, provisionalReason } = life[kind];
  const provisional = remainingHours !== null && provisionalReason !== null;
  const tone = toneOf(useDriveAlarms(explained.driveId), kind);
  const joint = kind === 'fatigue';
  const earliest = joint ? earliestDamageOf(explained) : null;
  return (
    <Panel
      title={joint ? 'Joint fatigue' : 'Bearings'}
      note={
        <span className="life-tags">
          {tone && <span className="tag tag-strong">Life low</span>}
          {provisional && <ProvisionalTag reason={provisionalReason} />}
          {life.endsFirst === kind && <span className="tag tag-plain">Ends first</span>}
          {life.estimated && <EstimatedTag />}
        </span>
      }
      className="life-part"
    >
      {damage !== null && (
        <Figures>
          {joint && life.fatigue.earliestHours !== null && (
            <Hours
              name="Earliest"
              hours={life.fatigue.earliestHours}
              date={life.fatigue.earliestDate}
              provisional={provisional}
            />
          )}
          {remainingHours !== null && (
            <Hours name="Remaining" hours={remainingHours} date={endDate} provisional={provisional} />
          )}
          <Figure name="Used" value={seenDamage(life[kind])}>
            {filledDamageText(life[kind])}
          </Figure>
        </Figures>
      )}
      {reason !== null && (damage === null || !life.inspectionRequired) && <p className="life-reason">{reason}</p>}
      {damage !== null && (
        <div className="life-used">
          <ShareBar share={filledDamage ?? damage} mark={earliest} tone={tone} />
          {joint
            ? `The first joints fail at ${textOf(percent(earliest))}, which gives the earliest life.`
            : 'Nine bearings in ten reach 100\u00a0%.'}
        </div>
      )}
    </Panel>
  );
}

export function LifeSummary(props: Props): ReactNode {
  return (
    <div className="life-summary">
      <Outlook {...props} />
      <PartPanel explained={props.explained} kind="fatigue" />
      <PartPanel explained={props.explained} kind="bearing" />
    </div>
  );
}
