import { settingOf } from '@torquetwin/alarms/kinds.js';
import { findLimiter } from '@torquetwin/catalog/lookup.js';
import type { Pass } from '@torquetwin/contracts/pass.js';
import type { Setting, SettingAdvice } from '@torquetwin/contracts/setting-advice.js';
import { english, worded } from '@torquetwin/messages/message.js';
import type { Drive, Limiter } from '@torquetwin/plant/plant.js';
import { Chart } from '../limiter/chart.js';
import { toDigits } from '../passes/pass-record.js';
import { roundStep } from '../round-step.js';
import { adviceCaveats, adviceMessage, type Bounds } from './advice-wording.js';

export const MIN_PASSES = 10;
/** The curve has at most this many steps. */
const CURVE_STEPS = 250;
const DAY_MS = 86_400_000;

/** A load on the limiter, referred to the joint. */
export type Load = Pick<Pass, 'startAt' | 'peakNm' | 'cutShort' | 'partial' | 'estimated'> &
  Partial<Pick<Pass, 'clipped'>>;

function countFrom(ascending: Float64Array, torqueNm: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle]! < torqueNm) low = middle + 1;
    else high = middle;
  }
  return ascending.length - low;
}

/** Gathers a drive's passes, and says what each setting of its limiter would have done to them. */
export class SettingAdvisor {
  private readonly chart: Chart;
  private readonly wholeNm: number[] = [];
  private readonly cutNm: number[] = [];
  private readonly basis: SettingAdvice['basis'] = {
    passes: 0,
    cutShort: 0,
    partial: 0,
    clipped: 0,
    estimated: 0,
    from: null,
    to: null,
    days: 0,
  };

  constructor(
    private readonly drive: Drive,
    private readonly limiter: Limiter,
  ) {
    this.chart = new Chart(limiter);
  }

  add({ startAt, peakNm, cutShort, partial, clipped = false, estimated }: Load): void {
    const { basis } = this;
    (cutShort ? this.cutNm : this.wholeNm).push(peakNm);
    basis.passes++;
    basis.cutShort += Number(cutShort);
    basis.clipped += Number(clipped);
    basis.partial += Number(partial);
    basis.estimated += Number(estimated);
    if (basis.from === null || startAt < basis.from) basis.from = startAt;
    if (basis.to === null || startAt > basis.to) basis.to = startAt;
  }

  advise({
    setTorqueNm,
    allowedPerThousand = 0,
  }: {
    setTorqueNm?: number;
    allowedPerThousand?: number;
  }): SettingAdvice {
    const whole = Float64Array.from(this.wholeNm).sort();
    const cut = Float64Array.from(this.cutNm).sort();
    const at = (torqueNm: number): Setting => this.setting(torqueNm, whole, cut);
    const { from, to } = this.basis;
    const days = from && to ? toDigits((Date.parse(to) - Date.parse(from)) / DAY_MS, 3) : 0;
    const basis = { ...this.basis, days };
    const { maxTorqueNm } = this.drive.joint;
    const workingPeakNm = whole.at(-1 - Math.floor((whole.length * allowedPerThousand) / 1000)) ?? null;
    const bounds = this.bounds(workingPeakNm);
    const lowNm = Math.max(bounds.rollsFromNm ?? 0, bounds.sizeFromNm ?? 0);
    const highNm = Math.min(bounds.protectsToNm ?? Infinity, bounds.sizeToNm ?? Infinity);

    let verdict: SettingAdvice['verdict'] = 'band';
    if (whole.length < MIN_PASSES) verdict = 'too-little-history';
    else if (lowNm > highNm) verdict = 'no-setting';
    else if (maxTorqueNm === null) verdict = 'maximum-unknown';
    const band =
      verdict === 'band' ? { low: at(lowNm), recommended: at((lowNm + highNm) / 2), high: at(highNm) } : null;
    const topNm = Math.max(this.chart.setTorqueNm, maxTorqueNm ?? 0, whole.at(-1) ?? 0, cut.at(-1) ?? 0);
    const facts = { verdict, band, present: at(this.chart.setTorqueNm), maxTorqueNm, workingPeakNm, basis };
    const codedCaveats = adviceCaveats(facts, this.drive, this.limiter);
    return {
      ...facts,
      ...worded(adviceMessage(facts, bounds, MIN_PASSES)),
      caveats: codedCaveats.map(english),
      codedCaveats,
      asked: setTorqueNm === undefined ? null : at(setTorqueNm),
      curve: roundStepsTo(1.15 * topNm).map(at),
    };
  }

  /** The release torque may wander between the two pressure alarms unnoticed, so the band must hold for all of that. */
  private bounds(workingPeakNm: number | null): Bounds {
    const { alarms, joint } = this.drive;
    const { model, torqueRatio } = this.limiter;
    const sag = Math.min(1, settingOf('pressure-low', alarms).threshold);
    const rise = Math.max(1, settingOf('pressure-high', alarms).threshold);
    const size = model === null ? null : findLimiter(model);
    const over = (torqueNm: number | null | undefined, divisor: number): number | null =>
      typeof torqueNm === 'number' ? torqueNm / divisor : null;
    return {
      rollsFromNm: over(workingPeakNm, sag),
      protectsToNm: over(joint.maxTorqueNm, rise),
      sizeFromNm: over(size?.minReleaseNm, torqueRatio),
      sizeToNm: over(size?.maxReleaseNm, torqueRatio),
    };
  }

  private setting(torqueNm: number, whole: Float64Array, cut: Float64Array): Setting {
    const { chart, basis } = this;
    const { maxTorqueNm } = this.drive.joint;
    const cutReleases = countFrom(cut, torqueNm);
    const releases = countFrom(whole, torqueNm) + cutReleases;
    return {
      setTorqueNm: toDigits(torqueNm, 6),
      limiterTorqueNm: toDigits(torqueNm * this.limiter.torqueRatio, 6),
      pressureMPa: chart.given ? toDigits(chart.pressureFor(torqueNm), 4) : null,
      releases,
      possibleReleases: cut.length - cutReleases,
      releasesPerThousand: basis.passes === 0 ? null : toDigits((1000 * releases) / basis.passes, 4),
      marginToMaximumNm: maxTorqueNm === null ? null : toDigits(maxTorqueNm - torqueNm, 6),
    };
  }
}

/** Multiples of 1, 2 or 5 times a power of ten. */
function roundStepsTo(topNm: number): number[] {
  const stepNm = roundStep(topNm / CURVE_STEPS);
  return Array.from({ length: Math.ceil(topNm / stepNm) }, (_, i) => toDigits((i + 1) * stepNm, 6));
}
