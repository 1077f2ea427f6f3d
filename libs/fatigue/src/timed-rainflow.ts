import { CYCLE_FIELDS } from './cycles.js';
import { type CycleReader, RainflowEngine, type TimedResidue } from './rainflow-engine.js';

export type { TimedResidue };

/** Takes a cycle, or half of one, with the time of the end that lies farther from zero. */
export type CycleSink = (rangeNm: number, meanNm: number, count: number, atMs: number) => void;

/** Real torque leaves a few dozen reversals open. Only a noiseless swing that keeps shrinking or growing gets this far. */
const MAX_REVERSALS = 512;

const single = new Float64Array(1);

/**
 * Rainflow counting by the four-point rule, for a load history that is kept in pieces. With its residue as half cycles
 * it counts what ASTM E1049 counts.
 *
 * Contract: count each piece with a new counter, and `join` the residues, in order, to one more. All their cycles
 * together are exactly those of the uncut series. So any run of pieces can be counted later as a series of its own.
 */
export class TimedRainflow {
  private readonly engine: RainflowEngine;

  /** Cycles whose range is not above the gate are dropped. */
  constructor(gateNm: number, saved?: Readonly<TimedResidue>) {
    this.engine = new RainflowEngine({ gateNm, maxResidue: MAX_REVERSALS, fourPoint: true }, saved);
  }

  /** Samples that are not finite are skipped. The sink must use no counter. */
  push(samples: Float64Array, t0Ms: number, periodMs: number, sink: CycleSink): void {
    this.engine.push(samples, t0Ms, periodMs, readerFor(sink));
  }

  /** Continues the series with the residue of its next piece. */
  join(residue: Readonly<TimedResidue>, sink: CycleSink): void {
    const read = readerFor(sink);
    for (let at = 0; at < residue.length; at += 2) {
      single[0] = residue[at]!;
      this.engine.push(single, residue[at + 1]!, 0, read);
    }
  }

  /** Gives the residue as half cycles. It stays open. */
  halfCycles(sink: CycleSink): void {
    this.engine.readOpen(readerFor(sink));
  }

  residue(): TimedResidue {
    return this.engine.residue();
  }
}

function readerFor(sink: CycleSink): CycleReader {
  return (cycles, timesMs, count) => {
    for (let i = 0, at = 0; i < count; i++, at += CYCLE_FIELDS) {
      sink(cycles[at]!, cycles[at + 1]!, cycles[at + 2]!, timesMs[i]!);
    }
  };
}
