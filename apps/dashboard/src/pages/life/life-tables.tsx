import type { CostlyEvent, ExplainedLife, LifeAssumption } from '@torquetwin/contracts/life-explanation.js';
import type { ReactNode } from 'react';
import { drivePath, withParams } from '../../api/request.js';
import type { Column } from '../../components/data-table.js';
import { MessagePanel } from '../../components/message-panel.js';
import { Panel } from '../../components/panel.js';
import { TablePanel } from '../../components/table-panel.js';
import { ProvisionalTag } from '../../components/tags.js';
import { filledDamageText, seenDamage } from '../../format/damage.js';
import { digitsOf, hoursLeft, lifeUsed, textOf, twoDigitShare } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { capitalised } from '../../format/wording.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import { Link } from '../../navigation/link.js';
import { periodQuery } from '../../navigation/period.js';
import { TableExport } from './table-export.js';

/** An event's link shows the trend for this long on either side of it. */
const AROUND_MS = 30_000;

interface Props {
  explained: ExplainedLife;
}

export function EventsPanel({ explained: { driveId, events } }: Props): ReactNode {
  const format = useFormat();
  const { torque } = useDriveTorque(driveId);
  const trendAround = (atMs: number): string =>
    withParams(drivePath(driveId), periodQuery({ fromMs: atMs - AROUND_MS, toMs: atMs + AROUND_MS }));
  const columns: Column<CostlyEvent>[] = [
    {
      title: 'When',
      cell: ({ at }) => (
        <Link to={trendAround(Date.parse(at))}>
          <time dateTime={at}>{format.dateTime(at)}</time>
        </Link>
      ),
    },
    { title: 'Peak', numeric: true, cell: ({ peakNm }) => torque(peakNm) },
    { title: 'Range', numeric: true, cell: ({ rangeNm }) => torque(rangeNm) },
    { title: 'Of the life', numeric: true, cell: ({ damage }) => twoDigitShare(damage) },
    { title: 'Of the damage', numeric: true, cell: ({ share }) => twoDigitShare(share) },
  ];
  return (
    <TablePanel
      title="Costliest events"
      note="A large cycle with its ringing"
      actions={<TableExport driveId={driveId} table="events" />}

      columns={columns}
      rows={events}
      empty={<MessagePanel title="No cycle is known to have done damage" />}
    />
  );
}

type Slope = ExplainedLife['slopes'][number];

const FILLED: Column<Slope> = {
  title: 'With unseen time',
  numeric: true,
  cell: ({ filledDamage }) => lifeUsed(filledDamage),
};

export function SlopesPanel({ explained: { slopes, life } }: Props): ReactNode {
  if (slopes.every(({ damage }) => damage === null)) return null;
  const { atLeast, provisionalReason, remainingHours: hours } = life.fatigue;
  const isFilled = slopes.some((slope) => filledDamageText({ ...slope, atLeast }) !== null);
  const columns: Column<Slope>[] = [
    {
      title: 'Slope k',
      cell: ({ slope, inUse }) => (
        <span className="life-tags">
          {slope} {inUse && <span className="tag tag-plain">In use</span>}
        </span>
      ),
    },
    { title: 'Used', numeric: true, cell: (slope) => seenDamage({ ...slope, atLeast }) },
    ...(isFilled ? [FILLED] : []),
    { title: 'Earliest', numeric: true, cell: ({ earliestHours }) => hoursLeft(earliestHours) },
    { title: 'Remaining', numeric: true, cell: ({ remainingHours }) => hoursLeft(remainingHours) },
  ];
  return (
    <TablePanel
      title="If the curve is different"
      note="The same load, at other slopes of the S-N curve"
      actions={
        hours !== null &&
        provisionalReason !== null && (
          <span className="life-tags">
            <ProvisionalTag reason={provisionalReason} />
          </span>
        )
      }

      label="Slopes"
      columns={columns}
      rows={slopes}
      empty={null}
    />
  );
}

const TOPICS: Record<LifeAssumption['about'], string> = {
  fatigue: 'Fatigue',
  bearing: 'Bearings',
  forecast: 'Forecast',
};

export function AssumptionsPanel({ explained: { driveId, assumptions, fatigueDamageBefore } }: Props): ReactNode {
  const format = useFormat();
  const { scaleNm } = useDriveTorque(driveId);

  function valueOf({ value, unit }: LifeAssumption): string {
    if (value === null) return 'not set';
    if (typeof value === 'string') return capitalised(value);
    if (unit === 'Nm') return textOf(format.torque(value, scaleNm / 10));
    const digits = Number.isInteger(value) ? digitsOf(value) : String(Number(value.toPrecision(4)));
    return unit === null ? digits : textOf({ digits, unit });
  }

  return (
    <Panel title="Assumptions" note="Change them by their keys in the plant file">
      {Object.entries(TOPICS).map(([topic, title]) => {
        const own = assumptions.filter(({ about }) => about === topic);
        return (
          own.length > 0 && (
            <div className="assumptions" key={topic}>
              <h3>{title}</h3>
              <ul>
                {own.map((each) => (
                  <li key={each.text}>
                    <span>{format.coded(each.codedText, each.text)}</span>
                    {each.key !== null && (
                      <span className="assumption-setting">
                        <strong>{valueOf(each)}</strong> <code>{each.key}</code>
                      </span>
                    )}
                  </li>
                ))}
                {topic === 'fatigue' && fatigueDamageBefore > 0 && (
                  <li>
                    The joint had used {textOf(lifeUsed(fatigueDamageBefore))} of its life before this load history.
                  </li>
                )}
              </ul>
            </div>
          )
        );
      })}
    </Panel>
  );
}
