import { SIGNAL_UNITS } from '@torquetwin/plant/signal-kinds.js';
import { endMs } from '@torquetwin/samples/block.js';
import type { Analysis } from '../analysis.js';
import type { Envelope } from '../envelope.js';
import type { Figures } from '../figures.js';
import { markup, type Markup } from './markup.js';
import { FULL_WIDTH, HALF_WIDTH, linearAxis, Plot, timeAxis, type LimitLine } from './plot.js';

/** A limit farther above the peak than this would squeeze the signal flat. */
const LIMIT_REACH = 2.6;
const MAX_PEAK_POINTS = 4000;

type Point = [number, number];

export function torquePlot(analysis: Analysis, write: Figures): Markup {
  const { drive, state, torque, peak, fromMs, toMs, recording, releases, sensorFaults } = analysis;
  const limits = [
    { limitNm: drive.joint.fatigueLimitNm, name: 'Fatigue limit', kind: 'medium' },
    { limitNm: state.limiter?.setTorqueNm ?? null, name: 'Set torque', kind: 'plain' },
    { limitNm: drive.joint.maxTorqueNm, name: 'Maximum', kind: 'high' },
  ].flatMap(({ limitNm, name, kind }): LimitLine[] =>
    [torque.maxNm, torque.minNm]
      .filter((extremeNm, side) => limitNm !== null && (side === 0 ? extremeNm : -extremeNm) * LIMIT_REACH >= limitNm)
      .map((extremeNm) => ({
        value: Math.sign(extremeNm) * limitNm! * write.perNm,
        label: `${name} ${write.torque(limitNm)}`,
        kind,
      })),
  );
  const ends = [0, torque.minNm * write.perNm, torque.maxNm * write.perNm, ...limits.map(({ value }) => value)];
  const yAxis = linearAxis(`Torque, ${write.torqueUnit}`, Math.min(...ends), Math.max(...ends), { ticks: 7 });
  const plot = new Plot(FULL_WIDTH, 290, timeAxis(fromMs, toMs, recording.dated), yAxis);
  const marks = releases.map(({ at }) => markup`<path class="release" d="M${plot.x(Date.parse(at))} 22l-5 -9h10z"/>`);
  const shading = sensorFaults.map(({ startAt, endAt }) => {
    const [left, right] = [plot.x(Date.parse(startAt)) - 1, plot.x(Date.parse(endAt)) + 1].map(Math.round);
    return `M${left} ${plot.y(Math.min(...ends))}H${right}V${plot.y(Math.max(...ends))}H${left}z`;
  });
  return plot.draw(
    'Torque over time',
    shading.length > 0 && markup`<path class="fault" d="${[...new Set(shading)]}"/>`,
    band(plot, analysis.envelopes.get('torque')!, write.perNm),
    plot.limits(limits, peak.atMs > (fromMs + toMs) / 2 ? 'start' : 'end'),
    markup`<circle class="peak" cx="${plot.x(peak.atMs)}" cy="${plot.y(peak.torqueNm * write.perNm)}" r="4"/>`,
    marks,
  );
}

export function signalPlot(
  { envelopes, fromMs, toMs, recording }: Analysis,
  signal: 'speed' | 'pressure',
): Markup | null {
  const envelope = envelopes.get(signal);
  const range = envelope?.range();
  if (!envelope || !range) return null;
  const name = signal === 'speed' ? 'Speed' : 'Oil pressure';
  const yAxis = linearAxis(`${name}, ${SIGNAL_UNITS[signal]}`, Math.min(0, range.min), Math.max(0, range.max), {
    ticks: 2,
  });
  const plot = new Plot(FULL_WIDTH, 132, { ...timeAxis(fromMs, toMs, recording.dated), title: '' }, yAxis);
  return plot.draw(`${name} over time`, band(plot, envelope, 1));
}

/** From the least to the greatest value of each step, so that no peak falls between two pixels. */
function band(plot: Plot, { min, max, fromMs, stepMs }: Envelope, scale: number): Markup {
  const shapes: Point[][][] = [];
  for (let bin = 0; bin < min.length; bin++) {
    if (min[bin]! > max[bin]!) continue;
    if (bin === 0 || min[bin - 1]! > max[bin - 1]!) shapes.push([[], []]);
    const [upper, lower] = shapes.at(-1)!;
    upper!.push([fromMs + bin * stepMs, max[bin]! * scale]);
    lower!.unshift([fromMs + bin * stepMs, min[bin]! * scale]);
  }
  return plot.path(
    'band',
    shapes.flatMap((sides) => [...sides.flat(), sides[0]![0]!, null]),
  );
}

export function peakPlot({ peak }: Analysis, write: Figures, width: number): Markup {
  const samples = peak.waveforms.flatMap((waveform, index) => {
    const { t0Ms, periodMs, values } = waveform;
    const before = peak.waveforms[index - 1];
    const stride = Math.ceil(2000 / periodMs / MAX_PEAK_POINTS);
    const points = Array.from(values, (value, i): Point | null =>
      Number.isNaN(value) ? null : [(t0Ms + i * periodMs - peak.atMs) / 1000, value * write.perNm],
    ).filter((point, i) => i % stride === 0 || point?.[1] === peak.torqueNm * write.perNm);
    return before && t0Ms - endMs(before) > periodMs / 2 ? [null, ...points] : points;
  });
  const good = samples.filter((point) => point !== null);
  const torques = [0, peak.torqueNm * write.perNm, ...good.map(([, value]) => value)];
  const plot = new Plot(
    width,
    240,
    linearAxis('Time from the peak, s', good[0]?.[0] ?? 0, good.at(-1)?.[0] ?? 1, { widen: false }),
    linearAxis(`Torque, ${write.torqueUnit}`, Math.min(...torques), Math.max(...torques)),
  );
  const mark = markup`<circle class="peak" cx="${plot.x(0)}" cy="${plot.y(peak.torqueNm * write.perNm)}" r="4"/>`;
  return plot.draw('Torque around its peak', plot.path('line', samples), mark);
}

/** Null when no pass has a TAF. */
export function tafPlot({ passes, fromMs, toMs, recording }: Analysis): Markup | null {
  const rated = passes.flatMap(({ startAt, taf }): Point[] => (taf === null ? [] : [[Date.parse(startAt), taf]]));
  if (rated.length === 0) return null;
  const [min, max] = rated.reduce(([low, high], [, taf]) => [Math.min(low, taf), Math.max(high, taf)], [1, 1.5]);
  const plot = new Plot(HALF_WIDTH, 240, timeAxis(fromMs, toMs, recording.dated, 5), linearAxis('TAF', min, max));
  const dots = new Set(rated.map(([atMs, taf]) => `M${Math.round(plot.x(atMs))} ${Math.round(plot.y(taf))}h0`));
  return plot.draw('Torque amplification of each pass', markup`<path class="dots" d="${[...dots]}"/>`);
}
