import type { ExplainedLife } from '@torquetwin/contracts/life-explanation.js';
import type { ReactNode } from 'react';
import type { ChartSpec } from '../../components/chart/chart-spec.js';
import { Chart } from '../../components/chart/chart.js';
import { ChoiceButtons } from '../../components/choice-buttons.js';
import { Panel } from '../../components/panel.js';
import { DAY_MS } from '../../format/time.js';
import { useChoice } from '../../navigation/use-choice.js';
import { damageHistory, damageLines, earliestDamageOf, type LifeKind } from './damage-history.js';

const PERCENT = { name: '%', size: 0.01 };

interface Props {
  explained: ExplainedLife;
  kind: LifeKind;
  nowMs: number;
}

export function DamagePanel({ explained, kind, nowMs }: Props): ReactNode {
  const [view, setView] = useChoice(kind, ['sum', 'days']);
  const history = damageHistory(explained, kind, nowMs);
  if (!history) return null;
  const title = kind === 'fatigue' ? 'Fatigue damage' : 'Bearing damage';
  const { days, due, filled } = history;
  const { life } = explained;
  const provisional = life[kind].provisionalReason !== null;

  function perDay(): Omit<ChartSpec, 'unit'> {
    return {
      label: `${title} of each day`,
      x: days.map(({ atMs }) => atMs + DAY_MS / 2),
      xRange: [Math.min(days[0]?.atMs ?? nowMs, nowMs - 7 * DAY_MS), (days.at(-1)?.atMs ?? nowMs) + DAY_MS],
      series: [{ name: 'Life used in a day (UTC)', kind: 'bars', values: days.map(({ damage }) => damage) }],
    };
  }

  function sum({ x, counted, projected }: ReturnType<typeof damageLines>): Omit<ChartSpec, 'unit'> {
    const earliest = kind === 'fatigue' ? earliestDamageOf(explained) : null;
    const earliestIsNext = earliest !== null && filled.damage < earliest;
    const dueLabel = earliestIsNext ? `Earliest ${life.fatigue.earliestDate ?? ''}` : `End ${life[kind].endDate ?? ''}`;
    return {
      label: `${title} over time`,
      x,
      series: [
        { name: 'Life used, as seen', values: counted },
        {
          name: provisional ? 'Provisional, with unseen time' : 'At the duty of the last 30 days',
          kind: 'dashed' as const,
          values: projected,
        },
      ].slice(0, history?.projected ? 2 : 1),
      limits: [
        ...(earliest === null ? [] : [{ label: 'First joints fail', value: earliest }]),
        { label: 'End of life', value: 1, solid: true, optional: earliestIsNext },
      ],
      marks: due && !provisional ? [{ label: dueLabel, x: due.atMs }] : [],
    };
  }

  const titles = { sum: 'Projection', days: 'Each day' };
  return (
    <Panel
      title={title}
      actions={<ChoiceButtons label={`${title}: view`} choices={titles} value={view} onChoose={setView} />}
    >
      <Chart
        {...(view === 'days' ? perDay() : sum(damageLines(history)))}
        unit={PERCENT}
        include={[0]}
        heightRem={14}
      />
    </Panel>
  );
}
