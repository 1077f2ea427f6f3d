import { scaleLinear, scaleLog, scaleSymlog } from 'd3-scale';
import { digitsOf, THIN_SPACE } from '../../format/quantity.js';

export interface Axis {
  title: string;
  /** From 0 at the axis's start to 1 at its end. */
  shareOf: (value: number) => number;
  ticks: (maxCount: number) => { value: number; label: string }[];
}

/** D3 gives up to 1.6 times the ticks that it is asked for. */
const countFor = (maxCount: number): number => Math.max(1, maxCount / 1.6);

/** Values are in the API's unit. The ticks are round in the shown one, which is `unitSize` of those. */
export function linearAxis(title: string, from: number, to: number, unitSize = 1): Axis {
  const shown = scaleLinear().domain([from / unitSize, to / unitSize]);
  function ticks(maxCount: number): ReturnType<Axis['ticks']> {
    const label = shown.tickFormat(countFor(maxCount), ',f');
    return shown
      .ticks(countFor(maxCount))
      .map((tick) => ({ value: tick * unitSize, label: label(tick).replaceAll(',', THIN_SPACE) }));
  }
  return { title, shareOf: (value) => shown(value / unitSize), ticks };
}

function logLabel(tick: number, asPower: boolean): string {
  const power = Math.floor(Math.log10(tick));
  if (power < 4 || !asPower) return digitsOf(tick, Math.max(0, -power));
  return `10${String(power).replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'.charAt(Number(digit)))}`;
}

/** Ticks stand at 1, 2 and 5 where there is room, and else at powers of ten. */
export function logAxis(title: string, from: number, to: number, unitSize = 1): Axis {
  const shown = scaleLog().domain([from / unitSize, to / unitSize]);
  const decades = Math.log10(to / from);
  function ticks(maxCount: number): ReturnType<Axis['ticks']> {
    const dense = decades <= 2.5 && decades * 3 <= maxCount;
    // Asked for more ticks than there are decades, D3 gives all nine digits of each.
    return shown
      .ticks(dense ? 3 : countFor(maxCount))
      .filter((tick) => (dense ? /^[125]e/ : /^1e/).test(tick.toExponential()))
      .map((tick) => ({ value: tick * unitSize, label: logLabel(tick, !dense) }));
  }
  return { title, shareOf: (value) => shown(value / unitSize), ticks };
}

/** Logarithmic, with a place for none: one release must be told from none as well as from a thousand. */
export function countAxis(title: string, top: number): Axis {
  const decades = Math.ceil(Math.log10(Math.max(10, top)));
  const values = [0, ...Array.from({ length: decades + 1 }, (_, power) => 10 ** power)];
  const shareOf = scaleSymlog([0, 10 ** decades], [0, 1]).constant(0.5);
  return { title, shareOf, ticks: () => values.map((value) => ({ value, label: digitsOf(value) })) };
}
