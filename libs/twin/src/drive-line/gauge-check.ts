import { msg } from '@torquetwin/messages/message.js';
import { toDigits } from '../passes/pass-record.js';
import type { PassRules } from '../passes/pass-rules.js';
import type { StageContext } from '../stage.js';

/** Means over this are compared: in them the ringing, and a small skew between two clocks, all but cancel. */
const WINDOW_MS = 1000;
/** A verdict needs this many windows, and older ones fade over as many again. */
const MIN_WINDOWS = 30;
const FADE_WINDOWS = 60;
/** How far back the two signals are compared after one of them has been away. */
const MAX_BEHIND_MS = 600_000;
/** The zero may be off by this part of the tolerance, as a share of the reference torque. */
const OFFSET_PART = 0.25;
/** Shares of the reference torque, where the plant file gives no thresholds for passes. */
const LOADED = 0.1;
const UNLOADED = 0.05;
const CLEARS_AT = 0.8;
const DRIFT = { kind: 'signal-implausible', cause: 'gauge-drift' } as const;

interface FadingMean {
  windows: number;
  value: number;
}

export interface GaugeCheckState {
  /** The start of the next window. */
  fromMs: number | null;
  /** Under load, both signed by the estimate. */
  gaugeNm: FadingMean;
  estimateNm: FadingMean;
  /** Between passes. */
  offsetNm: FadingMean;
}

function include(mean: FadingMean, value: number): void {
  mean.windows = Math.min(FADE_WINDOWS, mean.windows + 1);
  mean.value += (value - mean.value) / mean.windows;
}

/** Compares the torque gauge with the estimate: its span under load, and its zero between passes. */
export class GaugeCheck {
  private readonly state: GaugeCheckState;

  constructor(
    private readonly context: StageContext,
    saved?: GaugeCheckState,
  ) {
    const none = (): FadingMean => ({ windows: 0, value: 0 });
    this.state = { fromMs: null, gaugeNm: none(), estimateNm: none(), offsetNm: none(), ...saved };
  }

  figures(): { gaugeDeviation: number | null; gaugeOffsetNm: number | null } {
    const { gaugeNm, estimateNm, offsetNm } = this.state;
    return {
      gaugeDeviation: gaugeNm.windows < MIN_WINDOWS ? null : toDigits(gaugeNm.value / estimateNm.value - 1, 3),
      gaugeOffsetNm: offsetNm.windows < MIN_WINDOWS ? null : toDigits(offsetNm.value, 3),
    };
  }

  /** Takes every window that both signals have passed, from `firstMs` at first. */
  advance(rules: PassRules, tolerance: number, firstMs: number): void {
    const { context, state } = this;
    const untilMs = Math.min(context.newestMs('torque') ?? -Infinity, context.newestMs('estimatedTorque') ?? -Infinity);
    const earliestMs = Math.max(state.fromMs ?? firstMs, untilMs - MAX_BEHIND_MS);
    state.fromMs = Math.ceil(earliestMs / WINDOW_MS) * WINDOW_MS;
    for (; state.fromMs + WINDOW_MS <= untilMs; state.fromMs += WINDOW_MS) {
      const gaugeNm = this.meanOf('torque', state.fromMs);
      const estimateNm = gaugeNm === null ? null : this.meanOf('estimatedTorque', state.fromMs);
      if (gaugeNm === null || estimateNm === null) continue;
      if (Math.abs(estimateNm) > (rules.startNm ?? LOADED * rules.referenceNm)) {
        include(state.gaugeNm, gaugeNm * Math.sign(estimateNm));
        include(state.estimateNm, Math.abs(estimateNm));
      } else if (Math.abs(estimateNm) < (rules.endNm ?? UNLOADED * rules.referenceNm))
        include(state.offsetNm, gaugeNm - estimateNm);
      this.judge(rules, tolerance, state.fromMs + WINDOW_MS);
    }
  }

  /** For a drive whose plant file no longer gives both signals. */
  withdraw(): void {
    this.context.conditions.clear(DRIFT, this.context.nowMs());
  }

  rewind(): void {
    this.state.fromMs = null;
  }

  save(): GaugeCheckState {
    return this.state;
  }

  /** Null unless good samples cover nearly the whole window. */
  private meanOf(signal: string, fromMs: number): number | null {
    let [sum, coveredMs] = [0, 0];
    for (const { values, periodMs } of this.context.history.read(signal, fromMs, fromMs + WINDOW_MS)) {
      for (let i = 0; i < values.length; i++) {
        if (Number.isNaN(values[i])) continue;
        sum += values[i]! * periodMs;
        coveredMs += periodMs;
      }
    }
    return coveredMs < 0.9 * WINDOW_MS ? null : sum / coveredMs;
  }

  private judge({ referenceNm }: PassRules, tolerance: number, atMs: number): void {
    const { conditions } = this.context;
    const { gaugeDeviation, gaugeOffsetNm } = this.figures();
    const [span, zero] = [gaugeDeviation ?? 0, (gaugeOffsetNm ?? 0) / referenceNm];
    const line = tolerance * (conditions.isActive(DRIFT) ? CLEARS_AT : 1);
    const zeroIsOff = Math.abs(zero) > line * OFFSET_PART;
    conditions.judge(DRIFT, zeroIsOff || Math.abs(span) > line, atMs, () => {
      const [off, limit] = zeroIsOff ? [zero, tolerance * OFFSET_PART] : [span, tolerance];
      const code = zeroIsOff ? 'gauge.zero-drifting' : 'gauge.span-drifting';
      return {
        message: msg(code, { share: Math.abs(off), direction: off < 0 ? 'under' : 'over' }),
        value: toDigits(off * 100, 3),
        limit: toDigits(Math.sign(off) * limit * 100, 3),
        unit: '%',
      };
    });
  }
}
