import type { SettingOf } from '@torquetwin/alarms/kinds.js';
import { msg } from '@torquetwin/messages/message.js';
import type { Waveform } from '@torquetwin/samples/block.js';
import { hasPressure, MAX_WAIT_MS, SKEW_MS, type LimiterContext } from './limiter-context.js';
import type { ReleaseWatch } from './release-watch.js';
import { Utilisation } from './utilisation.js';

const SUBJECT = { kind: 'limiter-failed-to-release' } as const;
const MAX_WAITING = 32;

export interface FailedReleaseState {
  /** Overloads that wait for their release, oldest first. `heardMs` is on the daemon's clock. */
  waiting: { atMs: number; heardMs: number }[];
  /** The alarm stays until this time. */
  holdUntilMs: number;
}

/** Raises an alarm when the limiter carries well over its release torque and no release follows. */
export class FailedRelease {
  readonly threshold: number;

  private readonly setting: SettingOf<typeof SUBJECT.kind>;

  constructor(
    private readonly context: LimiterContext,
    private readonly releases: ReleaseWatch,
    readonly state: FailedReleaseState = { waiting: [], holdUntilMs: -Infinity },
  ) {
    this.setting = context.conditions.setting(SUBJECT.kind);
    this.threshold = this.setting.threshold;
  }

  ignores(utilisation: number): boolean {
    return utilisation < this.threshold * (1 - this.setting.deadband);
  }

  findOverloads({ t0Ms, periodMs, values }: Waveform): void {
    const { state } = this;
    const { threshold, deadband, delayMs, clearDelayMs } = this.setting;
    for (let i = 0; i < values.length; i++) {
      if (!(values[i]! >= threshold * (1 - deadband))) continue;
      const atMs = t0Ms + i * periodMs;
      state.holdUntilMs = Math.max(state.holdUntilMs, atMs + clearDelayMs);
      const isNew = values[i]! > threshold && atMs >= (state.waiting.at(-1)?.atMs ?? -Infinity) + delayMs;
      if (isNew && state.waiting.length < MAX_WAITING) state.waiting.push({ atMs, heardMs: this.context.nowMs() });
    }
  }

  /** `ended` says that no more data will come. */
  settle(ended = false): void {
    const { context, state, releases } = this;
    const { delayMs, clearDelayMs } = this.setting;
    for (let first; (first = state.waiting[0]);) {
      const dueMs = first.atMs + delayMs;
      const watched = releases.watchedUntilMs() >= dueMs;
      const patient = !ended && context.nowMs() - first.heardMs < delayMs + MAX_WAIT_MS;
      const outcome = releases.outcomeBetween(first.atMs - SKEW_MS, dueMs);
      if (patient && (outcome === 'pending' || (outcome === 'held' && !watched))) break;
      state.waiting.shift();
      if (outcome !== 'held' || !watched || !this.raise(first.atMs, dueMs)) continue;
      state.holdUntilMs = Math.max(state.holdUntilMs, dueMs + clearDelayMs);
    }
    if (context.load.state.untilMs > state.holdUntilMs && state.waiting.length === 0) {
      context.conditions.clear(SUBJECT, Number.isFinite(state.holdUntilMs) ? state.holdUntilMs : context.nowMs());
    }
  }

  rewind(backMs: number): void {
    this.state.waiting = [];
    this.state.holdUntilMs -= backMs;
  }

  /** Judges the overload anew, since its pressure may have come after it. */
  private raise(fromMs: number, toMs: number): boolean {
    const { context, threshold } = this;
    const { signal } = context.load;
    let worst: ReturnType<Utilisation['explain']> | null = null;
    for (const waveform of context.history.read(signal, fromMs, toMs + 1)) {
      const utilisation = new Utilisation(context, { ...waveform, signal, late: false });
      const { values } = utilisation.samples();
      const index = values.reduce((best, share, i) => (share > (values[best] ?? threshold) ? i : best), -1);
      const found = index < 0 ? null : utilisation.explain(index);
      // With its pressure lost, the limiter is not known to have been engaged.
      if (!found || (found.basis !== 'pressure' && hasPressure(context))) continue;
      if (!worst || found.loadNm / found.torqueNm > worst.loadNm / worst.torqueNm) worst = found;
    }
    if (!worst) return false;
    if (context.conditions.isActive(SUBJECT)) return true;
    const { loadNm, torqueNm, basis } = worst;
    const share = loadNm / torqueNm;
    const message = msg('limiter.failed-to-release', { torqueNm: loadNm, share, releaseTorqueNm: torqueNm, basis });
    context.conditions.raise(SUBJECT, toMs, { message, value: loadNm, limit: threshold * torqueNm, unit: 'Nm' });
    return true;
  }
}
