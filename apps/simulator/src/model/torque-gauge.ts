import type { Rng } from './rng.js';
import { STEP_HZ } from './drive-line.js';
import { Gauge } from './gauge.js';
import { Ramp } from './ramp.js';
import type { TorqueGaugeFault } from './script.js';

/** A figure that holds until a step. */
interface Timed {
  nm: number;
  untilStep: number;
}

const NONE: Timed = { nm: 0, untilStep: 0 };

/**
 * A strain gauge on the spindle, in the order in which its faults arise:
 *
 *     bridge (zero, crosstalk, shunt) -- amplifier (hum, noise, range) -- telemetry (freeze, dropout, spike)
 */
export class TorqueGauge {
  readonly output = new Gauge();
  private readonly zeroNm: Ramp;
  private zeroTargetNm: number;
  private crosstalk = NONE;
  private shunt = NONE;
  private hum = { ...NONE, hz: 0 };
  private range = NONE;
  private dropout = NONE;
  private spikeNm: number | null = null;

  constructor(
    zeroErrorNm: number,
    private readonly noiseNm: number,
    private readonly rng: Rng,
  ) {
    this.zeroNm = new Ramp((this.zeroTargetNm = zeroErrorNm));
  }

  begin(fault: TorqueGaugeFault, step: number): void {
    const untilStep = step + ('forSeconds' in fault ? Math.round(fault.forSeconds * STEP_HZ) : 0);
    switch (fault.type) {
      case 'zero-drift':
        this.zeroNm.moveTo((this.zeroTargetNm += fault.byNm), fault.overSeconds);
        break;
      case 'crosstalk':
        this.crosstalk = { nm: fault.amplitudeNm, untilStep };
        break;
      case 'shunt':
        this.shunt = { nm: fault.addsNm, untilStep };
        break;
      case 'hum':
        this.hum = { nm: fault.amplitudeNm, untilStep, hz: fault.hz };
        break;
      case 'clipping':
        this.range = { nm: fault.rangeNm, untilStep };
        break;
      case 'dropout':
        this.dropout = { nm: fault.readsNm, untilStep };
        break;
      case 'spike':
        this.spikeNm = fault.readsNm;
    }
  }

  advance(seconds: number): void {
    this.zeroNm.advance(seconds);
  }

  /** A spike waits for a reading, so that a recording with few rows has it too. */
  read(shaftNm: number, shaftRad: number, step: number): number {
    const { crosstalk, shunt, hum, range, dropout, spikeNm } = this;
    let nm = shaftNm + this.zeroNm.value + this.noiseNm * this.rng.noise();
    if (step < crosstalk.untilStep) nm += crosstalk.nm * Math.sin(shaftRad);
    if (step < shunt.untilStep) nm += shunt.nm;
    if (step < hum.untilStep) nm += hum.nm * Math.sin((2 * Math.PI * hum.hz * step) / STEP_HZ);
    if (step < range.untilStep) nm = Math.max(-range.nm, Math.min(range.nm, nm));
    nm = this.output.read(nm, step);
    this.spikeNm = null;
    return spikeNm ?? (step < dropout.untilStep ? dropout.nm : nm);
  }
}
