import { CYCLE_FIELDS, type Cycles } from './cycles.js';
import { RainflowEngine } from './rainflow-engine.js';

export interface RainflowOptions {
  /** Cycles whose range is not above this are dropped. */
  gateNm: number;
  /** Bounds the memory at the price of exactness: beyond this many open reversals the innermost cycle is closed early. */
  maxResidue?: number;
}

export interface RainflowState {
  reversals: {
    /** 1 while the load rises, -1 while it falls, 0 until it has first moved by more than the gate. */
    direction: number;
    /** The furthest load in that direction: the next reversal, unless the load goes further still. */
    extreme: number;
    /** The bounds of the load while there is no direction; null before the first sample. */
    low: number | null;
    high: number | null;
  };
  residue: number[];
}

const NO_LIMIT = 2 ** 30 - 1;

/**
 * Exact streaming rainflow counting. Samples that are not finite are skipped.
 *
 * Contract: the cycles, and their order, depend on the samples alone. They are the same for any split into blocks, and
 * with a save and a restore between any two blocks.
 */
export class Rainflow {
  private readonly engine: RainflowEngine;

  constructor({ gateNm, maxResidue = NO_LIMIT }: RainflowOptions, saved?: RainflowState) {
    if (!(Number.isFinite(gateNm) && gateNm >= 0)) {
      throw new RangeError(`gateNm must be a number of 0 or more, not ${gateNm}.`);
    }
    if (!(maxResidue >= 4)) throw new RangeError(`maxResidue must be 4 or more, not ${maxResidue}.`);
    const points = saved && loadsOf(saved).flatMap((load) => [load, 0]);
    this.engine = new RainflowEngine({ gateNm, maxResidue, fourPoint: false }, points);
  }

  /** Gives `record` the cycles that the samples close. The list is lent: it holds until any counter is next used. */
  push(samples: Float64Array, record: (cycles: Cycles) => void): void {
    this.engine.push(samples, 0, 0, (cycles, _, count) => record(cycles.subarray(0, count * CYCLE_FIELDS)));
  }

  /** The cycles that would remain to be counted if the load ended now. They stay open. */
  openCycles(): Cycles {
    let open: Cycles = new Float64Array(0);
    this.engine.readOpen((cycles, _, count) => (open = cycles.slice(0, count * CYCLE_FIELDS)));
    return open;
  }

  save(): RainflowState {
    const loads = this.engine.residue().filter((_, at) => at % 2 === 0);
    if (!this.engine.started) {
      const [low = null, high = low] = loads.sort((a, b) => a - b);
      return { reversals: { direction: 0, extreme: 0, low, high }, residue: [] };
    }
    const extreme = loads.pop()!;
    return {
      reversals: { direction: extreme > loads.at(-1)! ? 1 : -1, extreme, low: null, high: null },
      residue: loads,
    };
  }
}

function loadsOf({ reversals: { direction, extreme, low, high }, residue }: RainflowState): number[] {
  return direction === 0 ? [...new Set([low, high])].filter((load) => load !== null) : [...residue, extreme];
}
