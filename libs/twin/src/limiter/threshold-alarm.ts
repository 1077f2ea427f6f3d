import type { SettingOf } from '@torquetwin/alarms/kinds.js';
import { msg } from '@torquetwin/messages/message.js';
import type { Waveform } from '@torquetwin/samples/block.js';
import type { FaultSpan } from '../conditioning/fault-span.js';
import type { Conditions, Finding } from '../conditions.js';

const SAME_TIME_MS = 0.002;

type PeakKind = 'torque-near-release' | 'torque-above-fatigue-limit' | 'torque-above-maximum';

export interface ThresholdAlarmState {
  /** Since when the samples have called for the other state. */
  changingSinceMs: number | null;
  /** The largest sample of the excursion. */
  peak: number;
  /** The sample that raised the alarm ahead of its classification, and what the alarm said. */
  suspect?: { atMs: number; finding: Finding } | null;
}

/** An alarm on the magnitude of a fast signal. One sample raises it, and its message follows the peak. */
export class ThresholdAlarm {
  readonly threshold: number;

  private readonly setting: SettingOf<PeakKind>;

  constructor(
    private readonly conditions: Conditions,
    private readonly subject: { kind: PeakKind },
    /** What the kind's threshold is a share of. */
    reference: number,
    readonly state: ThresholdAlarmState = { changingSinceMs: null, peak: 0 },
  ) {
    this.setting = conditions.setting(subject.kind);
    this.threshold = this.setting.threshold * reference;
  }

  /** Whether samples that are no larger than `peak` would change nothing. */
  ignores(peak: number): boolean {
    return peak < this.threshold && this.state.changingSinceMs === null && !this.conditions.isActive(this.subject);
  }

  /** `describe` gets the index of the largest sample so far. Gives the times at which the alarm was raised. */
  check({ t0Ms, periodMs, values }: Waveform, describe: (index: number) => Finding): number[] {
    const { conditions, subject, state, threshold } = this;
    const { deadband, delayMs, clearDelayMs } = this.setting;
    const clearBelow = threshold * (1 - deadband);
    const raisedMs: number[] = [];
    let active = conditions.isActive(subject);
    let raiseMs: number | null = null;
    let peakIndex = -1;
    const publish = (): void => {
      if (peakIndex >= 0) conditions.raise(subject, raiseMs ?? t0Ms + peakIndex * periodMs, describe(peakIndex));
      raiseMs = null;
      peakIndex = -1;
    };
    for (let i = 0; i < values.length; i++) {
      const size = Math.abs(values[i]!);
      if (Number.isNaN(size)) continue;
      if (active && size > state.peak) {
        state.peak = size;
        peakIndex = i;
      }
      if (active ? size >= clearBelow : size < threshold) {
        state.changingSinceMs = null;
        continue;
      }
      const atMs = t0Ms + i * periodMs;
      state.changingSinceMs ??= atMs;
      if (atMs - state.changingSinceMs < (active ? clearDelayMs : delayMs)) continue;
      state.changingSinceMs = null;
      active = !active;
      if (active) {
        raisedMs.push((raiseMs = atMs));
        state.peak = size;
        peakIndex = i;
      } else {
        publish();
        conditions.clear(subject, atMs);
      }
    }
    publish();
    // An alarm that is turned off is never active, and so has not been raised.
    return active && !conditions.isActive(subject) ? [] : raisedMs;
  }

  /** Raises the alarm on samples that wait for their classification, and gives the time at which it did, as `check` does. */
  checkSuspect({ t0Ms, periodMs, values }: Waveform, describe: (index: number) => Finding): number[] {
    const { conditions, subject, state, threshold } = this;
    if (this.setting.delayMs > 0 || conditions.isActive(subject)) return [];
    const index = values.findIndex((value) => Math.abs(value) >= threshold);
    if (index < 0) return [];
    const suspect = { atMs: t0Ms + index * periodMs, finding: describe(index) };
    conditions.raise(subject, suspect.atMs, suspect.finding);
    if (!conditions.isActive(subject)) return [];
    Object.assign(state, { suspect, peak: Math.abs(values[index]!), changingSinceMs: null });
    return [suspect.atMs];
  }

  /** Ends an alarm that these samples raised. It stays on the list, and says what they were. */
  dismiss({ kind, fromMs, toMs }: FaultSpan): void {
    const { conditions, subject, state } = this;
    const { suspect } = state;
    if (!suspect || suspect.atMs < fromMs - SAME_TIME_MS || suspect.atMs > toMs - SAME_TIME_MS) return;
    state.suspect = null;
    if (!conditions.isActive(subject)) return;
    const { finding } = suspect;
    const message = msg('fault.dismissal', { kind, torqueNm: finding.value, advice: msg('fault.advice', { kind }) });
    conditions.raise(subject, toMs, { ...finding, message, sensorFault: kind });
    this.clear(toMs);
  }

  clear(atMs: number): void {
    this.state.changingSinceMs = null;
    this.conditions.clear(this.subject, atMs);
  }

  rewind(): void {
    Object.assign(this.state, { changingSinceMs: null, suspect: null });
  }
}
