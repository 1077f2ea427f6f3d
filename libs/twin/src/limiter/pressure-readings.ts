import type { Stretch } from '@torquetwin/samples/block.js';
import type { HeldSample } from '@torquetwin/samples/signal-history.js';
import type { StageContext } from '../stage.js';
import { AGREEING_SHARE, Agreement, repeatAfterMs, type AgreementState } from './agreement.js';
import type { Chart } from './chart.js';
import { heldDuring } from './readings.js';
import { UpdateInterval, type UpdateIntervalState } from './update-interval.js';

/** A share of the set pressure that is far over any sensor's noise. */
const JUMP_SHARE = 0.2;
/** Pressure that is back within this time was never lost: no crew is so quick. */
export const MAX_PRESSURE_DROPOUT_MS = 1500;

export interface PressureReadingsState {
  agreement: AgreementState;
  interval: UpdateIntervalState;
  periodMs: number;
  /** A jump that the next readings will bear out or take back. */
  jump: { atMs: number; fromMPa: number; toMPa: number } | null;
}

/** Tells the readings of a pressure sensor from their repeats, and gives the pressure that two of them agree on. */
export class PressureReadings {
  readonly state: PressureReadingsState;

  private readonly agreement: Agreement;
  private readonly interval: UpdateInterval;
  /** What `holdMs` was at each fall to an empty sleeve in the current stretch. */
  private drops: { atMs: number; holdMs: number | null }[] = [];

  constructor(
    private readonly context: StageContext,
    private readonly chart: Chart,
    saved?: PressureReadingsState,
  ) {
    this.agreement = new Agreement(saved?.agreement);
    this.interval = new UpdateInterval(saved?.interval);
    this.state = saved ?? { agreement: this.agreement.state, interval: this.interval.state, periodMs: 0, jump: null };
  }

  /** The latest reading, unless it stands alone against those before. Null before the first. */
  get shownMPa(): number | null {
    const { latestMPa } = this.agreement.state;
    if (Number.isNaN(latestMPa)) return null;
    const { agreedMPa } = this.agreement;
    return Math.abs(latestMPa - agreedMPa) > AGREEING_SHARE * this.chart.setPressureMPa ? agreedMPa : latestMPa;
  }

  /** NaN before the second reading. */
  get agreedMPa(): number {
    return this.agreement.agreedMPa;
  }

  /** For how long the signal repeated each reading around a time; null while that is unknown. */
  holdMsAt(atMs: number): number | null {
    const drop = this.drops.find((each) => each.atMs === atMs);
    return drop ? drop.holdMs : this.interval.holdMs;
  }

  /** Gives the stretch with a bad sample in place of each repeat of a reading that still stands alone. */
  filter(stretch: Stretch): Stretch {
    const { agreement, interval, chart } = this;
    const { state } = agreement;
    const { t0Ms, periodMs, values } = stretch;
    const staleMs = this.context.staleAfterMs('pressure');
    let withoutRepeats = values;
    this.state.periodMs = periodMs;
    if (this.drops.length > 0) this.drops = [];
    for (let i = 0; i < values.length; i++) {
      const pressureMPa = values[i]!;
      if (Number.isNaN(pressureMPa)) continue;
      const atMs = t0Ms + i * periodMs;
      if (atMs - state.sampledMs > staleMs) this.forget();
      const beforeMPa = state.latestMPa;
      const changed = agreement.isChange(pressureMPa);
      if (changed && !Number.isNaN(state.secondMPa)) interval.note(state.sampledMs - state.changedMs);
      if (chart.isLow(pressureMPa) && !chart.isLow(beforeMPa)) this.drops.push({ atMs, holdMs: interval.holdMs });
      if (agreement.add(atMs, pressureMPa, interval)) {
        this.followJump(atMs, beforeMPa, pressureMPa);
      } else if (state.readMs === state.changedMs) {
        if (withoutRepeats === values) withoutRepeats = values.slice();
        withoutRepeats[i] = NaN;
      }
    }
    return withoutRepeats === values ? stretch : { ...stretch, values: withoutRepeats };
  }

  /**
   * The samples that are held during a span, each with the pressure that its reading and the two before agree on.
   * A first reading that is well under the set pressure counts as a bad sample.
   */
  agreedDuring(fromMs: number, toMs: number): HeldSample[] {
    const repeatMs = repeatAfterMs(this.interval.holdMs);
    const staleMs = this.context.staleAfterMs('pressure');
    const minFirstMPa = (1 - AGREEING_SHARE) * this.chart.setPressureMPa;
    const agreement = new Agreement();
    const samples = heldDuring(this.context, 'pressure', fromMs - 3 * (repeatMs + this.state.periodMs), toMs);
    for (const sample of samples) {
      const { atMs, value } = sample;
      if (Number.isNaN(value)) continue;
      if (atMs - agreement.state.sampledMs > staleMs) agreement.forget();
      agreement.add(atMs, value, this.interval);
      const { agreedMPa } = agreement;
      sample.value = Number.isNaN(agreedMPa) && value >= minFirstMPa ? value : agreedMPa;
    }
    const first = samples.findLastIndex(({ atMs }) => atMs <= fromMs);
    return first < 0 ? samples : samples.slice(fromMs - samples[first]!.atMs > staleMs ? first + 1 : first);
  }

  /** Null with no sample, or a stale or bad one. */
  agreedAt(atMs: number): number | null {
    const pressureMPa = this.agreedDuring(atMs, atMs).at(-1)?.value ?? NaN;
    return Number.isNaN(pressureMPa) ? null : pressureMPa;
  }

  /** What was read before an outage, or before the clock stepped, bears out nothing after it. */
  forget(): void {
    this.agreement.forget();
    this.state.jump = null;
  }

  private followJump(atMs: number, beforeMPa: number, pressureMPa: number): void {
    const { state, chart } = this;
    const { jump } = state;
    if (jump && Math.abs(pressureMPa - jump.fromMPa) <= AGREEING_SHARE * chart.setPressureMPa) {
      const kind = chart.isLow(jump.toMPa) && jump.toMPa < jump.fromMPa ? 'dropout' : 'spike';
      this.context.reportFault({ signal: 'pressure', kind, fromMs: jump.atMs, toMs: atMs, value: jump.toMPa });
      state.jump = null;
      return;
    }
    const staysEmpty = jump && chart.isLow(jump.toMPa) && chart.isLow(pressureMPa);
    if (staysEmpty && atMs - jump.atMs < MAX_PRESSURE_DROPOUT_MS) return;
    const jumps = Math.abs(pressureMPa - beforeMPa) > JUMP_SHARE * chart.setPressureMPa;
    state.jump = jumps ? { atMs, fromMPa: beforeMPa, toMPa: pressureMPa } : null;
  }
}
