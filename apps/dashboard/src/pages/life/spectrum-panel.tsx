import type { ExplainedLife, SpectrumClass } from '@torquetwin/contracts/life-explanation.js';
import { useState, type ReactNode } from 'react';
import { Panel } from '../../components/panel.js';
import { logAxis } from '../../components/plot/axis.js';
import { Plot, type Frame } from '../../components/plot/plot.js';
import { textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import { useDriveSelector } from '../../live/use-plant.js';
import { cyclesText, sumOfDamage } from './cycles-text.js';
import { TableExport } from './table-export.js';

/** A single reversal is half a cycle. */
const MIN_CYCLES = 0.3;
/** The amplitude axis spans this ratio. What is smaller does no damage worth drawing. */
const AMPLITUDE_RATIO = 30;

function staircase(spectrum: SpectrumClass[], { x, y, height }: Frame): string {
  const steps = spectrum.map(({ amplitudeNm, cumulativeCycles }) => `V${y(amplitudeNm)}H${x(cumulativeCycles)}`);
  return `M-5 ${height + 5}${steps.join('')}V${height + 5}`;
}

export function SpectrumPanel({ explained: { driveId, spectrum, curve } }: { explained: ExplainedLife }): ReactNode {
  const format = useFormat();
  const { scaleNm, torque } = useDriveTorque(driveId);
  const limitNm = useDriveSelector(driveId, ({ joint }) => joint.fatigueLimitNm);
  const [pointedAt, point] = useState<number | null>(null);
  const pointed = pointedAt === null ? undefined : spectrum[pointedAt];
  const [largestNm, cycles] = [spectrum[0]!.amplitudeNm, spectrum.at(-1)!.cumulativeCycles];
  const topNm = Math.max(largestNm * 1.15, curve[0]?.amplitudeNm ?? 0);
  const bottomNm = Math.min(topNm / AMPLITUDE_RATIO, largestNm / 3);
  const maxCycles = 10 ** Math.ceil(Math.log10(Math.max(cycles * 3, (curve[1]?.cycles ?? 0) * 1000)));
  const unit = format.torqueUnit(scaleNm);

  const caption = (
    <>
      <span className="chart-key" data-kind="range">
        Counted load
      </span>
      {curve.length > 0 && <span className="chart-key">Assumed S-N curve</span>}
      <span className="plot-readout">
        {pointed && `About ${textOf(torque(pointed.amplitudeNm))}: ${cyclesText(pointed, sumOfDamage(spectrum))}`}
      </span>
    </>
  );
  return (
    <Panel
      title="Load spectrum"
      note="The nearer the curve, the more damage"
      actions={<TableExport driveId={driveId} table="spectrum" />}
    >
      <Plot
        label={`Load spectrum: ${cyclesText({ cycles, damage: null }, 0)}, up to an amplitude of ${textOf(torque(largestNm))}`}
        x={logAxis('Cycles at this amplitude or more', MIN_CYCLES, maxCycles)}
        y={logAxis(`Reversing amplitude, ${unit.name}`, bottomNm, topNm, unit.size)}
        heightRem={18}
        caption={caption}
      >
        {(frame) => {
          const { x, y, width, height } = frame;
          // With no damage under the fatigue limit, the curve ends at its knee and runs level from there.
          const line = `M${curve.map((corner) => `${x(corner.cycles)} ${y(corner.amplitudeNm)}`).join('L')}${curve.length === 2 ? `H${width}` : ''}`;
          const edge = (i: number): number => {
            const [above, below] = [spectrum[i - 1], spectrum[i]];
            if (!above) return 0;
            return below ? y(Math.sqrt(above.amplitudeNm * below.amplitudeNm)) : Math.max(height, y(above.amplitudeNm));
          };
          return (
            <g onPointerLeave={({ pointerType }) => pointerType === 'mouse' && point(null)}>
              <path className="plot-fill spectrum-load" d={staircase(spectrum, frame)} />
              {curve.length > 0 && <path className="plot-line" d={line} />}
              {limitNm !== null && (
                <>
                  <line className="plot-limit" x2={width} y1={y(limitNm)} y2={y(limitNm)} />
                  <text className="plot-label" x={width} y={y(limitNm)} dx="-0.3em" dy="-0.45em" textAnchor="end">
                    Fatigue limit {textOf(torque(limitNm))}
                  </text>
                </>
              )}
              {pointed && (
                <circle className="plot-dot" cx={x(pointed.cumulativeCycles)} cy={y(pointed.amplitudeNm)} r={5} />
              )}
              {spectrum.map((_, i) => (
                <rect
                  key={i}
                  fill="transparent"
                  width={width}
                  y={edge(i)}
                  height={edge(i + 1) - edge(i)}
                  onPointerEnter={() => point(i)}
                />
              ))}
            </g>
          );
        }}
      </Plot>
    </Panel>
  );
}
