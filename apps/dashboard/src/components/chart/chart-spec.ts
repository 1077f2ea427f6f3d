import type { Priority } from '@torquetwin/contracts/alarm-kinds.js';
import type { ShownUnit } from '../../format/units.js';

/** Null is a gap, and no line crosses it. */
export type Values = (number | null)[];

export interface Series {
  name: string;
  /** One for each x, in the API's unit. */
  values: Values;
  /** A line by default. `range` fills the space from `low` up to `values`. */
  kind?: 'line' | 'dashed' | 'points' | 'bars' | 'range';
  low?: Values;
  /** Drawn lighter, behind the series that matters most. */
  faint?: boolean;
}

/** A level across the chart. */
export interface Limit {
  label: string;
  value: number;
  solid?: boolean;
  /** It is drawn only where the data brings it into view. */
  optional?: boolean;
  /** The priority of an alarm that is active for it. */
  tone?: Priority | undefined;
}

export interface ChartSpec {
  /** What the chart shows. The extremes and the limits are added to it for a screen reader. */
  label: string;
  /** Rising. Epoch ms, unless there is an `xUnit`. */
  x: number[];
  xUnit?: string;
  /** The extent of `x` by default. */
  xRange?: [number, number];
  series: Series[];
  unit: ShownUnit | string;
  limits?: Limit[];
  /** Vertical lines, at places on x. */
  marks?: { label: string; x: number }[];
  /** Values that the y axis must reach, such as 0. */
  include?: number[];
  /** The y axis ends here, and lower values run off it. */
  floor?: number | undefined;
  /** Leaves room at both ends of x, for points and bars. */
  inset?: boolean;
  /** Makes a drag across the chart choose a stretch of x. */
  onZoom?: (from: number, to: number) => void;
  /** Charts with the same key share their cursor. */
  syncKey?: string;
  heightRem?: number;
  /** Said over a chart with no values. */
  empty?: string;
}

export function unitOf({ unit }: ChartSpec): ShownUnit {
  return typeof unit === 'string' ? { name: unit, size: 1 } : unit;
}

/** The least and the greatest value of all series; null when there is none. */
export function extentOf({ series }: Pick<ChartSpec, 'series'>): [number, number] | null {
  let [min, max] = [Infinity, -Infinity];
  for (const values of series.flatMap(({ values, low = [] }) => [values, low])) {
    for (const value of values) {
      if (value === null) continue;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
  }
  return min <= max ? [min, max] : null;
}

/** The y axis, in the shown unit. It holds every value, with room for a label over the highest limit. */
export function yRangeOf(spec: ChartSpec): [number, number] {
  const limits = (spec.limits ?? []).filter(({ optional }) => !optional).map(({ value }) => value);
  const reach = [...(extentOf(spec) ?? []), ...limits, ...(spec.include ?? [])].map(
    (value) => Math.max(value, spec.floor ?? -Infinity) / unitOf(spec).size,
  );
  if (reach.length === 0) return [0, 1];
  const [min, max] = [Math.min(...reach), Math.max(...reach)];
  const room = Math.max((max - min) * 0.1, Math.abs(max) * 0.002) || 1;
  return [min === 0 ? 0 : min - room / 2, max + room];
}

/** Enough to tell a few hundred steps apart over an axis. */
export function decimalsFor([min, max]: [number, number]): number {
  return Math.min(9, Math.max(0, 2 - Math.floor(Math.log10(max - min))));
}
