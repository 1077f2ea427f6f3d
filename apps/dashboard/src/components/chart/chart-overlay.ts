import type uPlot from 'uplot';
import { digitsOf } from '../../format/quantity.js';
import { decimalsFor, unitOf, yRangeOf, type ChartSpec } from './chart-spec.js';

export interface ChartTheme {
  /** The value of a colour of theme.css. */
  colour: (name: string) => string;
  font: (scale: number) => string;
  remPx: number;
}

export function currentTheme(): ChartTheme {
  const style = getComputedStyle(document.documentElement);
  const remPx = parseFloat(style.fontSize);
  const colours = new Map<string, string>();
  return {
    remPx,
    colour: (name) => colours.get(name) ?? colours.set(name, style.getPropertyValue(`--${name}`)).get(name)!,
    font: (scale) => `${Math.round(0.74 * remPx * scale)}px "Inter Variable", system-ui, sans-serif`,
  };
}

/** Draws the limits and marks. A label moves to the right until it covers no other. */
export function drawOverlay(plot: uPlot, spec: ChartSpec, theme: ChartTheme): void {
  const { ctx, bbox } = plot;
  const scale = devicePixelRatio;
  const [rowPx, padPx] = [theme.remPx * scale * 0.95, 5 * scale];
  const labels: { text: string; left: number; right: number; y: number }[] = [];

  function rule(from: [number, number], to: [number, number], colour: string, dash: number[], widthPx: number): void {
    ctx.beginPath();
    ctx.setLineDash(dash.map((px) => px * scale));
    ctx.lineWidth = widthPx * scale;
    ctx.strokeStyle = theme.colour(colour);
    ctx.moveTo(...from);
    ctx.lineTo(...to);
    ctx.stroke();
  }

  function place(text: string, left: number, y: number): void {
    const right = left + ctx.measureText(text).width;
    const covered = labels.find((other) => Math.abs(other.y - y) < rowPx && other.left < right && left < other.right);
    if (covered) place(text, covered.right + 3 * padPx, y);
    else if (right <= bbox.left + bbox.width) labels.push({ text, left, right, y });
  }

  ctx.save();
  ctx.font = theme.font(scale);
  ctx.textAlign = 'left';
  ctx.textBaseline = 'bottom';
  const unit = unitOf(spec);
  const decimals = decimalsFor(yRangeOf(spec));
  const limits = (spec.limits ?? []).map((limit) => ({
    ...limit,
    y: Math.round(plot.valToPos(limit.value / unit.size, 'y', true)) + 0.5,
  }));
  for (const { label, value, solid, tone, y } of limits) {
    if (!(y >= bbox.top && y <= bbox.top + bbox.height)) continue;
    rule([bbox.left, y], [bbox.left + bbox.width, y], tone ?? 'ink-soft', solid ? [] : [5, 4], tone ? 2 : 1);
    const crowded = limits.some((other) => other.y < y && other.y > y - rowPx * 1.2);
    place(
      `${label} ${digitsOf(value / unit.size, decimals)} ${unit.name}`,
      bbox.left + padPx,
      crowded ? y + rowPx + scale : y - 2 * scale,
    );
  }
  for (const mark of spec.marks ?? []) {
    const x = Math.round(plot.valToPos(mark.x, 'x', true)) + 0.5;
    if (!(x >= bbox.left && x <= bbox.left + bbox.width)) continue;
    rule([x, bbox.top], [x, bbox.top + bbox.height], 'ink', [2, 3], 1);
    const widthPx = ctx.measureText(mark.label).width;
    const left = x + padPx + widthPx > bbox.left + bbox.width ? x - padPx - widthPx : x + padPx;
    place(mark.label, left, bbox.top + rowPx);
  }
  ctx.setLineDash([]);
  ctx.lineJoin = 'round';
  ctx.lineWidth = 4 * scale;
  ctx.strokeStyle = theme.colour('card');
  ctx.fillStyle = theme.colour('ink-soft');
  for (const { text, left, y } of labels) {
    ctx.strokeText(text, left, y);
    ctx.fillText(text, left, y);
  }
  ctx.restore();
}
