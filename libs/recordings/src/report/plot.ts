import { scaleLinear, scaleLog, scaleUtc } from 'd3-scale';
import { figure } from '../figures.js';
import { markup, type Content, type Markup } from './markup.js';

/** In the units of the drawing, which are pixels on a screen. */
export const FULL_WIDTH = 840;
export const HALF_WIDTH = 408;
const MARGIN = { left: 52, right: 26, top: 24, bottom: 38 };
const LABEL_HEIGHT = 13;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const HOUR_MS = 3_600_000;

export interface Axis {
  title: string;
  /** 0 at one end and 1 at the other. */
  share: (value: number) => number;
  ticks: [value: number, label: string][];
}

/** `widen` makes it end on ticks. */
export function linearAxis(title: string, low: number, high: number, { ticks = 5, widen = true } = {}): Axis {
  const share = scaleLinear([low, high > low ? high : low + (Math.abs(low) || 1)], [0, 1]);
  if (widen) share.nice(ticks);
  return { title, share, ticks: share.ticks(ticks).map((value) => [value, figure(value, 9)]) };
}

export function logAxis(title: string, fromPower: number, toPower: number): Axis {
  const label = (power: number): string =>
    power < 3 ? String(10 ** power) : `10${String(power).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]!)}`;
  const powers = scaleLinear().domain([fromPower, toPower]).ticks(7).filter(Number.isInteger);
  const share = scaleLog([10 ** fromPower, 10 ** toPower], [0, 1]);
  return { title, share, ticks: powers.map((power) => [10 ** power, label(power)]) };
}

/** Its values are epoch ms. A recording with no date shows its own seconds. */
export function timeAxis(fromMs: number, toMs: number, dated: boolean, maxTicks = 9): Axis {
  const share = scaleLinear([fromMs, toMs], [0, 1]);
  const scale = dated ? scaleUtc().domain([fromMs, toMs]) : share;
  // d3 may give twice the ticks that it is asked for, and their labels would then overlap.
  let count = maxTicks;
  while (count > 1 && scale.ticks(count).length > maxTicks) count--;
  const times = scale.ticks(count).map(Number);
  if (!dated) return { title: 'Time, s', share, ticks: times.map((atMs) => [atMs, figure(atMs / 1000, 9)]) };
  // A label is the part of the ISO time that the ticks differ in, with the day where they are hours apart.
  const areOn = (stepMs: number): boolean => times.every((atMs) => atMs % stepMs === 0);
  const first = areOn(24 * HOUR_MS) ? 0 : areOn(6 * HOUR_MS) ? 5 : 11;
  const end = first === 0 ? 10 : areOn(60_000) ? 16 : areOn(1000) ? 19 : areOn(100) ? 21 : 23;
  const label = (atMs: number): string => new Date(atMs).toISOString().slice(first, end).replace('T', ' ');
  return { title: 'Time, UTC', share, ticks: times.map((atMs) => [atMs, label(atMs)]) };
}

export interface LimitLine {
  value: number;
  label: string;
  kind: string;
}

/** A frame with two axes, drawn as SVG so that it prints sharply and needs no script. */
export class Plot {
  constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly xAxis: Axis,
    private readonly yAxis: Axis,
  ) {}

  x(value: number): number {
    return round(MARGIN.left + this.xAxis.share(value) * (this.width - MARGIN.left - MARGIN.right));
  }

  y(value: number): number {
    return round(this.height - MARGIN.bottom - this.yAxis.share(value) * (this.height - MARGIN.top - MARGIN.bottom));
  }

  /** A null parts the line. */
  path(kind: string, points: ([x: number, y: number] | null)[]): Markup {
    const steps = points.map(
      (point, i) => point && `${points[i - 1] ? 'L' : 'M'}${this.x(point[0])} ${this.y(point[1])}`,
    );
    return markup`<path class="${kind}" d="${steps}"/>`;
  }

  /** The labels stand at one side. One with no room over its line goes under it, or else steps inwards. */
  limits(lines: LimitLine[], side: 'start' | 'end' = 'end'): Content {
    const right = this.width - MARGIN.right;
    const shown = lines
      .filter(({ value }) => Math.abs(this.yAxis.share(value) - 0.5) <= 0.5)
      .sort((a, b) => b.value - a.value);
    const [edge, inwards] = side === 'end' ? [right, -1] : [MARGIN.left + 4, 1];
    let labelX = edge;
    return shown.map(({ value, label, kind }, index) => {
      const y = this.y(value);
      const [above, below] = [shown[index - 1], shown[index + 1]];
      const isCrowded = above !== undefined && y - this.y(above.value) < LABEL_HEIGHT + 2;
      const goesUnder = isCrowded && (!below || this.y(below.value) - y > 2 * LABEL_HEIGHT + 4);
      labelX = isCrowded && !goesUnder ? labelX + inwards * (above.label.length * 6.5 + 12) : edge;
      return markup`<g class="limit ${kind}"><path d="M${MARGIN.left} ${y}H${right}"/><text class="${side}" x="${labelX}" y="${goesUnder ? y + LABEL_HEIGHT - 1 : y - 4}">${label}</text></g>`;
    });
  }

  draw(description: string, ...marks: Content[]): Markup {
    const { width, height, xAxis, yAxis } = this;
    const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
    const across = yAxis.ticks.map(([value, label]) => {
      const y = this.y(value);
      return markup`<path class="${value === 0 ? 'axis' : 'grid'}" d="M${MARGIN.left} ${y}H${right}"/><text class="end" x="${MARGIN.left - 7}" y="${y + 4}">${label}</text>`;
    });
    const along = xAxis.ticks.map(([value, label]) => {
      const x = this.x(value);
      return markup`<path class="axis" d="M${x} ${bottom}v4"/><text class="middle" x="${x}" y="${bottom + 17}">${label}</text>`;
    });
    return markup`<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${description}">${across}${along}
<path class="axis" d="M${MARGIN.left} ${bottom}H${right}"/><text x="0" y="11">${yAxis.title}</text>
<text class="end" x="${right}" y="${height - 4}">${xAxis.title}</text>${marks}</svg>`;
  }
}

function round(position: number): number {
  return Math.round(position * 10) / 10;
}
