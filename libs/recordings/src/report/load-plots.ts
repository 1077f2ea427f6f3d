import type { LifeExplanation } from '@torquetwin/contracts/life-explanation.js';
import { counted, type Figures } from '../figures.js';
import { markup, type Markup } from './markup.js';
import { HALF_WIDTH, linearAxis, logAxis, Plot } from './plot.js';

const HEIGHT = 260;
const LAST_POWER = 8;
const CURVE_POINTS = 80;

type Point = [number, number];

/** How many cycles reached each amplitude, beside how many the joint is taken to bear. */
export function spectrumPlot(
  { spectrum, curve }: LifeExplanation,
  fatigueLimitNm: number | null,
  write: Figures,
): Markup {
  const lastPower = Math.max(LAST_POWER, Math.ceil(Math.log10(spectrum.at(-1)?.cumulativeCycles ?? 1)));
  const top = Math.max(1.2 * (spectrum[0]?.amplitudeNm ?? 1), 1.5 * (fatigueLimitNm ?? 0)) * write.perNm;
  const yAxis = linearAxis(`Reversing amplitude, ${write.torqueUnit}`, 0, top);
  const plot = new Plot(HALF_WIDTH, HEIGHT, logAxis('Cycles', -0.5, lastPower), yAxis);
  const steps = spectrum.flatMap(({ amplitudeNm, cumulativeCycles }, index): Point[] => [
    [spectrum[index - 1]?.cumulativeCycles ?? 10 ** -0.5, amplitudeNm * write.perNm],
    [cumulativeCycles, amplitudeNm * write.perNm],
  ]);
  const area: Point[] = steps.length > 0 ? [[steps[0]![0], 0], ...steps, [steps.at(-1)![0], 0]] : [];

  // The curve is straight between its corners only when both axes are logarithmic.
  const corners = curve.toSorted((a, b) => a.cycles - b.cycles);
  const bearable = Array.from({ length: CURVE_POINTS + 1 }, (_, index): Point | null => {
    const cycles = 10 ** ((lastPower * index) / CURVE_POINTS);
    const next = corners.findIndex((corner) => corner.cycles >= cycles);
    const [from, to] = [corners[next - 1], corners[next]];
    if (!from || !to) return null;
    const share = Math.log(cycles / from.cycles) / Math.log(to.cycles / from.cycles);
    const amplitude = from.amplitudeNm * (to.amplitudeNm / from.amplitudeNm) ** share * write.perNm;
    return yAxis.share(amplitude) <= 1 ? [cycles, amplitude] : null;
  });
  const limit =
    fatigueLimitNm === null ? [] : [{ value: fatigueLimitNm * write.perNm, label: 'Fatigue limit', kind: 'medium' }];
  return plot.draw(
    'Load spectrum and S-N curve',
    plot.path('area', area),
    plot.path('curve', bearable),
    plot.limits(limit),
  );
}

/** Darker cells hold more cycles. The few that do half of the damage are outlined. */
export function matrixPlot({ matrix }: LifeExplanation, write: Figures): Markup {
  const { perNm, torqueUnit } = write;
  const { cells } = matrix;
  const [halfRange, halfMean] = [((matrix.rangeStepNm ?? 1) * perNm) / 2, ((matrix.meanStepNm ?? 1) * perNm) / 2];
  const means = cells.map(({ meanNm }) => meanNm * perNm);
  const plot = new Plot(
    HALF_WIDTH,
    HEIGHT,
    linearAxis(`Mean, ${torqueUnit}`, Math.min(...means) - halfMean, Math.max(...means) + halfMean),
    linearAxis(`Range, ${torqueUnit}`, 0, Math.max(...cells.map(({ rangeNm }) => rangeNm * perNm)) + halfRange),
  );
  const most = Math.max(...cells.map(({ cycles }) => cycles));
  const total = cells.reduce((sum, { damage }) => sum + (damage ?? 0), 0);
  let left = total / 2;
  const boxes = cells
    .toSorted((a, b) => (b.damage ?? 0) - (a.damage ?? 0))
    .map(({ rangeNm, meanNm, cycles, damage }) => {
      const kind = left > 0 ? 'cell costly' : 'cell';
      left -= damage ?? 0;
      const [x, y] = [plot.x(meanNm * perNm - halfMean), plot.y(rangeNm * perNm + halfRange)];
      const size = [plot.x(meanNm * perNm + halfMean) - x, plot.y(rangeNm * perNm - halfRange) - y].map((side) =>
        side.toFixed(1),
      );
      const opacity = (0.18 + (0.82 * Math.log1p(cycles)) / Math.log1p(most)).toFixed(2);
      return markup`<rect class="${kind}" x="${x}" y="${y}" width="${size[0]!}" height="${size[1]!}" fill-opacity="${opacity}"><title>${counted(cycles, 'cycle')}</title></rect>`;
    });
  return plot.draw('Rainflow matrix', boxes.reverse());
}
