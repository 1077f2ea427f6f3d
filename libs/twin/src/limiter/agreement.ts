import { INCLUSIVE_MS } from './readings.js';

/** A sensor whose value never changes does not show how often it updates. It is taken to do so this often. */
export const ASSUMED_UPDATE_MS = 1000;
/** Two pressures that differ by no more than this share agree. */
export const AGREEING_SHARE = 0.1;
/** A poll that is not in step with the sensor sees some readings for longer than others. */
export const JITTER_FACTOR = 1.25;

/** How long after a reading the same value counts as another one, for a signal that repeats each for `holdMs`. */
export function repeatAfterMs(holdMs: number | null): number {
  return holdMs === null ? ASSUMED_UPDATE_MS : JITTER_FACTOR * holdMs;
}

export interface AgreementState {
  /** The last three readings; NaN for those that are missing. */
  latestMPa: number;
  secondMPa: number;
  thirdMPa: number;
  /** The latest sample, the latest that counted as a reading, and the first with this value. */
  sampledMs: number;
  readMs: number;
  changedMs: number;
}

const NO_READINGS: AgreementState = {
  latestMPa: NaN,
  secondMPa: NaN,
  thirdMPa: NaN,
  sampledMs: -Infinity,
  readMs: -Infinity,
  changedMs: -Infinity,
};

/** The median of a sensor's last three readings, which no single one can move. */
export class Agreement {
  constructor(readonly state: AgreementState = { ...NO_READINGS }) {}

  /** With two readings it is the higher, since both show at most that. With one it is NaN. */
  get agreedMPa(): number {
    const { latestMPa, secondMPa, thirdMPa } = this.state;
    const higherMPa = Math.max(latestMPa, secondMPa);
    if (Number.isNaN(thirdMPa)) return higherMPa;
    return Math.max(Math.min(latestMPa, secondMPa), Math.min(higherMPa, thirdMPa));
  }

  /** The archive may keep only single precision, and a repeat must look the same from there as from memory. */
  isChange(pressureMPa: number): boolean {
    return Math.fround(pressureMPa) !== Math.fround(this.state.latestMPa);
  }

  /** Gives whether the sample is a new reading: it has another value, or the sensor must have updated since the last. */
  add(atMs: number, pressureMPa: number, interval: { readonly holdMs: number | null }): boolean {
    const { state } = this;
    state.sampledMs = atMs;
    if (this.isChange(pressureMPa)) state.changedMs = atMs;
    else if (atMs - state.readMs < this.repeatMs(interval.holdMs) - INCLUSIVE_MS) return false;
    state.thirdMPa = state.secondMPa;
    state.secondMPa = state.latestMPa;
    state.latestMPa = pressureMPa;
    state.readMs = atMs;
    return true;
  }

  forget(): void {
    Object.assign(this.state, NO_READINGS);
  }

  /** A sensor with no noise has no bad readings that are only a little off, so a small step need not wait. */
  private repeatMs(holdMs: number | null): number {
    const { latestMPa, secondMPa } = this.state;
    const isSmall = Math.abs(latestMPa - secondMPa) <= AGREEING_SHARE * secondMPa;
    return holdMs === null && isSmall ? 0 : repeatAfterMs(holdMs);
  }
}
