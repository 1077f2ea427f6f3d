import type { ExplainedLife, RainflowMatrix } from '@torquetwin/contracts/life-explanation.js';
import { useState, type ReactNode } from 'react';
import { ChoiceButtons } from '../../components/choice-buttons.js';
import { Panel } from '../../components/panel.js';
import { linearAxis } from '../../components/plot/axis.js';
import { Plot } from '../../components/plot/plot.js';
import { percent, textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import { useChoice } from '../../navigation/use-choice.js';
import { cyclesText, sumOfDamage } from './cycles-text.js';
import { TableExport } from './table-export.js';

type Cell = RainflowMatrix['cells'][number];

/** An occupied cell must be told from an empty one, however little it holds. */
const MIN_OPACITY = 0.12;
/** With fewer, the cells would be stripes. */
const MIN_COLUMNS = 24;

export function MatrixPanel({ explained: { driveId, matrix } }: { explained: ExplainedLife }): ReactNode {
  const format = useFormat();
  const { scaleNm, torque } = useDriveTorque(driveId);
  const [choice, setChoice] = useChoice('matrix', ['cycles', 'damage']);
  const [pointedKey, point] = useState<string | null>(null);
  const { cells, rangeStepNm, meanStepNm } = matrix;
  if (rangeStepNm === null || meanStepNm === null) return null;

  const unit = format.torqueUnit(scaleNm);
  const keyOf = ({ rangeNm, meanNm }: Cell): string => `${rangeNm} ${meanNm}`;
  const maxOf = (figure: (cell: Cell) => number): number => Math.max(...cells.map(figure));
  const [totalDamage, maxDamage, maxCycles] = [
    sumOfDamage(cells),
    maxOf(({ damage }) => damage ?? 0),
    maxOf(({ cycles }) => cycles),
  ];
  const [minMeanNm, maxMeanNm] = [-maxOf(({ meanNm }) => -meanNm), maxOf(({ meanNm }) => meanNm)];
  const roomNm = Math.max(1.5 * meanStepNm, (MIN_COLUMNS * meanStepNm - (maxMeanNm - minMeanNm)) / 2);
  const byDamage = choice === 'damage' && totalDamage > 0;
  const weightOf = ({ cycles, damage }: Cell): number =>
    byDamage ? (damage ?? 0) / maxDamage : Math.log(2 * cycles) / Math.log(2 * Math.max(1, maxCycles));
  const span = (centreNm: number, stepNm: number): string =>
    `${torque(centreNm - stepNm / 2).digits} to ${textOf(torque(centreNm + stepNm / 2))}`;
  const describe = (cell: Cell): string =>
    `Range ${span(cell.rangeNm, rangeStepNm)}, mean ${span(cell.meanNm, meanStepNm)}: ${cyclesText(cell, totalDamage)}`;
  const pointed = cells.find((cell) => keyOf(cell) === pointedKey);
  const heaviest = cells.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a));

  const caption = (
    <>
      <span className="matrix-key">
        {byDamage ? 0 : 0.5}
        <i />
        {byDamage
          ? `${textOf(percent(maxDamage / totalDamage))} of the damage`
          : `${cyclesText({ cycles: maxCycles, damage: null }, 0)}, logarithmic`}
      </span>
      <span className="plot-readout">{pointed && describe(pointed)}</span>
    </>
  );
  const actions = (
    <>
      {totalDamage > 0 && (
        <ChoiceButtons
          label="Shade by"
          choices={{ cycles: 'Cycles', damage: 'Damage' }}
          value={choice}
          onChoose={setChoice}
        />
      )}
      <TableExport driveId={driveId} table="matrix" />
    </>
  );
  return (
    <Panel title="Rainflow matrix" actions={actions}>
      <Plot
        label={`Rainflow matrix. The most ${byDamage ? 'damage' : 'cycles'}: ${describe(heaviest)}`}
        x={linearAxis(`Mean, ${unit.name}`, minMeanNm - roomNm, maxMeanNm + roomNm, unit.size)}
        y={linearAxis(`Range, ${unit.name}`, 0, maxOf(({ rangeNm }) => rangeNm) + 1.5 * rangeStepNm, unit.size)}
        heightRem={18}
        caption={caption}
      >
        {({ x, y }) => (
          <g onPointerLeave={({ pointerType }) => pointerType === 'mouse' && point(null)}>
            {cells.map((cell) => (
              <rect
                key={keyOf(cell)}
                className="matrix-cell"
                data-pointed={cell === pointed}
                x={x(cell.meanNm - meanStepNm / 2) + 0.5}
                y={y(cell.rangeNm + rangeStepNm / 2) + 0.5}
                width={Math.max(1, x(meanStepNm) - x(0) - 1)}
                height={Math.max(1, y(0) - y(rangeStepNm) - 1)}
                fillOpacity={MIN_OPACITY + (1 - MIN_OPACITY) * Math.max(0, weightOf(cell))}
                onPointerEnter={() => point(keyOf(cell))}
              />
            ))}
          </g>
        )}
      </Plot>
    </Panel>
  );
}
