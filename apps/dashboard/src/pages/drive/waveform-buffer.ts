import type { WaveformBlock } from '@torquetwin/contracts/socket.js';
import type { Trend } from '@torquetwin/contracts/trend.js';
import type { Values } from '../../components/chart/chart-spec.js';
import type { Span } from '../../navigation/period.js';

type Block = Omit<WaveformBlock, 'signal'>;

export const KEPT_MS = 30_000;
/** A polled signal comes unevenly, so only a pause of this many periods between blocks is a gap. */
const GAP_PERIODS = 2.5;
/** Stored intervals meet the live samples only to within their own width. */
const MIN_GAP_MS = 15;

function endMs({ t0Ms, periodMs, values }: Block): number {
  return t0Ms + (values.length - 1) * periodMs;
}

/** The last half minute of one signal. */
export class WaveformBuffer {
  private blocks: Block[] = [];
  private gapMs: number | null = 0;

  get newestMs(): number | null {
    const last = this.blocks.at(-1);
    return last ? endMs(last) : null;
  }

  /** The start of the earliest gap since the last call; null with none. */
  popGapMs(): number | null {
    const { gapMs } = this;
    this.gapMs = null;
    return gapMs;
  }

  add(block: Block, samplePeriodMs = 0): void {
    // A clock was set back, and what is kept no longer lines up.
    if (block.t0Ms < (this.newestMs ?? 0) - KEPT_MS) this.blocks = [];
    const newestMs = this.newestMs ?? 0;
    if (block.t0Ms - newestMs > GAP_PERIODS * Math.max(block.periodMs, samplePeriodMs)) this.gapMs ??= newestMs;
    // Stored data may have got ahead of the live blocks.
    while ((this.newestMs ?? -Infinity) >= block.t0Ms) this.blocks.pop();
    this.blocks.push(block);
    this.blocks.splice(
      0,
      this.blocks.findIndex((each) => endMs(each) >= endMs(block) - KEPT_MS),
    );
  }

  /** Fills what the live blocks lack from stored data, with the two extremes of each interval. */
  fill({ items, stepSeconds }: Trend): void {
    // Whole seconds come where no waveform is kept, and would be drawn as a zigzag that never was.
    if (stepSeconds >= 1) return;
    const stored = items.map(({ at, min, mean, max }, index) => ({
      t0Ms: Date.parse(at),
      periodMs: stepSeconds * 500,
      values: (items[index + 1]?.mean ?? mean) < mean ? [max, min] : [min, max],
    }));
    let next = 0;
    const lacking = stored.filter((block) => {
      while (next < this.blocks.length && endMs(this.blocks[next]!) < block.t0Ms) next++;
      return endMs(block) < (this.blocks[next]?.t0Ms ?? Infinity);
    });
    this.blocks = [...this.blocks, ...lacking].sort((a, b) => a.t0Ms - b.t0Ms);
  }

  /** A span for drawing. Of each of `columns` intervals only the least and the greatest sample stay: no peak is lost. */
  view({ fromMs, toMs }: Span, columns: number, samplePeriodMs = 0): { x: number[]; values: Values } {
    const columnMs = (toMs - fromMs) / columns;
    const x: number[] = [];
    const values: Values = [];
    let open: { column: number; min: [number, number]; max: [number, number] } | null = null;

    function close(): void {
      if (open === null) return;
      const { min, max } = open;
      for (const [atMs, value] of min[0] === max[0] ? [min] : min[0] < max[0] ? [min, max] : [max, min]) {
        x.push(atMs);
        values.push(value);
      }
      open = null;
    }

    function breakLine(atMs: number): void {
      close();
      if ((values.at(-1) ?? null) === null) return;
      x.push(atMs);
      values.push(null);
    }

    let previousMs = Infinity;
    for (const block of this.blocks) {
      const { t0Ms, periodMs } = block;
      if (t0Ms - previousMs > Math.max(MIN_GAP_MS, GAP_PERIODS * Math.max(periodMs, samplePeriodMs)))
        breakLine((t0Ms + previousMs) / 2);
      previousMs = endMs(block);
      if (previousMs < fromMs) continue;
      block.values.forEach((value, index) => {
        const atMs = t0Ms + index * periodMs;
        if (atMs < fromMs || atMs > toMs) return;
        if (value === null) {
          breakLine(atMs);
          return;
        }
        // Counted from the epoch, so that the line does not shimmer as it moves.
        const column = Math.floor(atMs / columnMs);
        if (open?.column !== column) close();
        open ??= { column, min: [atMs, value], max: [atMs, value] };
        if (value < open.min[1]) open.min = [atMs, value];
        if (value > open.max[1]) open.max = [atMs, value];
      });
    }
    close();
    return { x, values };
  }
}
