import type { SignalName } from '@torquetwin/plant/signal-kinds.js';
import { countBefore, endMs, type Reading, type Waveform } from '@torquetwin/samples/block.js';
import type { Label, TrackRuns } from './time-track.js';

/** A twin looks at its clock between blocks, so one block must not span much time. */
const MAX_BLOCK_MS = 4000;
const MIN_BLOCK_SAMPLES = 64;
/** Torque waits no longer than this for a signal that is sampled rarely, or has ended. */
const MAX_WAIT_MS = 120_000;

/** Puts the waveforms of all signals in one order of time, each piece of torque after the others of its time. */
export class BlockMerger {
  private readonly waiting = new Map<SignalName, Waveform[]>();

  private labels: Label[] = [];

  /** `lead` is the torque, or the motor signal that stands for it. */
  constructor(
    private readonly lead: SignalName,
    private readonly shiftMs: number,
  ) {}

  merge(drained: TrackRuns[], labels: Label[]): Reading[] {
    this.labels = this.labels.concat(labels);
    for (const { signal, runs } of drained) this.waiting.set(signal, [...(this.waiting.get(signal) ?? []), ...runs]);
    const torqueToMs = drained.find(({ signal }) => signal === this.lead)!.completeToMs;
    const readyToMs = Math.min(...drained.map(({ completeToMs }) => Math.max(completeToMs, torqueToMs - MAX_WAIT_MS)));
    const others = [...this.waiting.keys()].filter((signal) => signal !== this.lead);
    const torque = this.waiting.get(this.lead)!;
    const blocks: Reading[] = [];
    for (let run = torque[0]; run && countBefore(run, readyToMs) > 0; run = torque[0]) {
      const spanMs = Math.max(MAX_BLOCK_MS, MIN_BLOCK_SAMPLES * run.periodMs);
      const toMs = Math.min(readyToMs, run.t0Ms + spanMs);
      for (let label = this.labels[0]; label && label.atMs < toMs; label = this.labels[0]) {
        blocks.push({ ...label, atMs: label.atMs + this.shiftMs });
        this.labels.shift();
      }
      for (const signal of [...others, this.lead]) this.cut(signal, toMs, blocks);
    }
    if (torqueToMs === Infinity) for (const signal of others) this.cut(signal, Infinity, blocks);
    return blocks;
  }

  /** Takes the samples stamped before a time off a signal's queue. */
  private cut(signal: SignalName, toMs: number, blocks: Reading[]): void {
    const queue = this.waiting.get(signal)!;
    for (let run = queue[0]; run; run = queue[0]) {
      const count = countBefore(run, toMs);
      if (!(count > 0)) break;
      const { t0Ms, periodMs, values } = run;
      if (count === values.length) queue.shift();
      else queue[0] = { t0Ms: t0Ms + count * periodMs, periodMs, values: values.subarray(count) };
      const piece = { t0Ms: t0Ms + this.shiftMs, periodMs, values: values.subarray(0, count) };
      blocks.push({ type: 'samples', block: { signal, ...piece, clock: 'recording', receivedAtMs: endMs(piece) } });
    }
  }
}
