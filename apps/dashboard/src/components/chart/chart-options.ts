import uPlot from 'uplot';
import type { Format } from '../../format/format.js';
import { digitsOf } from '../../format/quantity.js';
import { currentTheme, drawOverlay, type ChartTheme } from './chart-overlay.js';
import { unitOf, yRangeOf, type ChartSpec, type Series, type Values } from './chart-spec.js';
import { timeTicks } from './time-ticks.js';

/** The columns that uPlot draws, in the shown unit. A range takes two. */
export function columnsOf(spec: ChartSpec): uPlot.AlignedData {
  const { size } = unitOf(spec);
  const shown = (values: Values): Values => values.map((value) => (value === null ? null : value / size));
  return [
    spec.x,
    ...spec.series.flatMap(({ kind, values, low = [] }) => (kind === 'range' ? [values, low] : [values])).map(shown),
  ];
}

export function xRangeOf({ x, xRange, xUnit, inset }: ChartSpec): [number, number] {
  const [from, to] = xRange ?? [x[0] ?? 0, x.at(-1) ?? 1];
  const room = from < to ? (inset ? (to - from) * 0.02 : 0) : xUnit === undefined ? 60_000 : 1;
  return [from - room, to + room];
}

/** A value between two gaps has no line to show it. */
function lonePoints(plot: uPlot, column: number): number[] {
  const values = plot.data[column] as Values;
  const absent = (index: number): boolean => (values[index] ?? null) === null;
  const lone = [];
  for (let index = 0; index < values.length; index++)
    if (!absent(index) && absent(index - 1) && absent(index + 1)) lone.push(index);
  return lone;
}

function stylesOf({ kind = 'line', faint }: Series, theme: ChartTheme): uPlot.Series[] {
  const stroke = theme.colour(faint ? 'rule-strong' : 'trace');
  const dots = { size: 4, width: 0, fill: stroke };
  const edge = { stroke: theme.colour('rule-strong'), width: 1, points: { show: false } };
  switch (kind) {
    case 'range':
      return [edge, { ...edge }];
    case 'points':
      return [{ stroke, paths: () => null, points: { ...dots, show: true } }];
    case 'bars':
      return [
        {
          fill: theme.colour(faint ? 'band' : 'fill'),
          width: 0,
          paths: uPlot.paths.bars!({ size: [0.8, 40, 1] }),
          points: { show: false },
        },
      ];
    default:
      return [
        {
          stroke,
          width: 1.5,
          dash: kind === 'dashed' ? [6, 5] : [],
          points: { ...dots, show: false, filter: lonePoints },
        },
      ];
  }
}

function numberTicks(ticks: number[], step: number, unit = ''): string[] {
  const decimals = step.toFixed(9).replace(/0+$/, '').split('.')[1]!.length;
  return ticks.map((tick) => `${digitsOf(tick, decimals)}${unit && ` ${unit}`}`);
}

interface Setting {
  /** The spec as it is now. Only its series' kinds, its x unit and its sync key are read once. */
  spec: () => ChartSpec;
  format: Format;
  timeZone: string;
  onCursor: (index: number | null) => void;
}

export function optionsOf({ spec, format, timeZone, onCursor }: Setting): Omit<uPlot.Options, 'width' | 'height'> {
  const theme = currentTheme();
  const { xUnit, syncKey, onZoom } = spec();
  const series: uPlot.Series[] = [{}];
  const bands: uPlot.Band[] = [];
  for (const each of spec().series) {
    if (each.kind === 'range') bands.push({ series: [series.length, series.length + 1], fill: theme.colour('range') });
    series.push(...stylesOf(each, theme));
  }
  const axis = {
    stroke: theme.colour('ink-soft'),
    font: theme.font(1),
    ticks: { show: false },
    grid: { stroke: theme.colour('grid'), width: 1 },
  };

  function zoom(plot: uPlot): void {
    const { left, width } = plot.select;
    // A drag on a chart that shares this one's cursor arrives here too, with no event.
    if (width > 4 && plot.cursor.event) spec().onZoom?.(plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x'));
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }

  return {
    ms: 1,
    series,
    bands,
    legend: { show: false },
    padding: [6, theme.remPx * 1.6, 0, 0],
    ...(timeZone !== 'auto' && { tzDate: (ms: number) => uPlot.tzDate(new Date(ms), timeZone) }),
    scales: { x: { time: xUnit === undefined, range: () => xRangeOf(spec()) }, y: { range: () => yRangeOf(spec()) } },
    axes: [
      {
        ...axis,
        size: theme.remPx * 1.5,
        space: theme.remPx * 5.5,
        values: (_plot, ticks, _axis, _space, step) =>
          xUnit === undefined ? timeTicks(ticks, step, format) : numberTicks(ticks, step, xUnit),
      },
      {
        ...axis,
        size: theme.remPx * 3.4,
        space: theme.remPx * 2,
        values: (_plot, ticks, _axis, _space, step) => numberTicks(ticks, step),
      },
    ],
    cursor: {
      y: false,
      points: { show: false },
      drag: { x: onZoom !== undefined, y: false, setScale: false },
      bind: { dblclick: () => null },
      ...(syncKey && { sync: { key: syncKey } }),
    },
    hooks: {
      draw: [(plot) => drawOverlay(plot, spec(), theme)],
      setCursor: [(plot) => onCursor(plot.cursor.idx ?? null)],
      setSelect: [zoom],
    },
  };
}
