import type { Waveform } from '@torquetwin/samples/block.js';
import type { SignalHistory } from '@torquetwin/samples/signal-history.js';

/** Wide enough for a bite and its ringing, or for some hundred samples of a slow signal. */
const BEFORE = { ms: 600, periods: 60 };
const AFTER = { ms: 1400, periods: 140 };

export interface Peak {
  atMs: number;
  torqueNm: number;
  /** The torque around it. */
  waveforms: Waveform[];
}

/** Finds the torque farthest from zero, and keeps what lay around it. */
export class PeakFinder {
  peak: Peak | null = null;

  private span = { fromMs: 0, toMs: 0 };
  private newestMs = -Infinity;
  private isWhole = true;

  add({ t0Ms, periodMs, values }: Waveform): void {
    let largest = Math.abs(this.peak?.torqueNm ?? 0) || -1;
    let found = -1;
    for (let index = 0; index < values.length; index++) {
      if (Math.abs(values[index]!) > largest) [largest, found] = [Math.abs(values[index]!), index];
    }
    this.newestMs = t0Ms + values.length * periodMs;
    if (found < 0) return;
    const atMs = t0Ms + found * periodMs;
    const reach = ({ ms, periods }: typeof BEFORE): number => Math.max(ms, periods * periodMs);
    this.peak = { atMs, torqueNm: values[found]!, waveforms: [] };
    this.span = { fromMs: atMs - reach(BEFORE), toMs: atMs + reach(AFTER) };
    this.isWhole = false;
  }

  /** Call it before each trimming of the history. */
  keepFrom(history: SignalHistory): void {
    if (!this.peak || this.isWhole) return;
    this.peak.waveforms = history.read('torque', this.span.fromMs, this.span.toMs);
    this.isWhole = this.newestMs >= this.span.toMs;
  }
}
