import type { Release } from '@torquetwin/contracts/limiter.js';
import { msg } from '@torquetwin/messages/message.js';
import type { Conditions, Finding } from '../conditions.js';
import type { LimiterContext } from './limiter-context.js';
import { isFaulty, isMomentary, DETECTOR_SIGNALS, type ReleaseCandidate } from './release-candidate.js';
import type { ReleaseWatch } from './release-watch.js';
import { evidenceSpan } from './classify-candidate.js';
import { describeRelease } from './wording.js';

export const RELEASED = { kind: 'limiter-released' } as const;
const OVERHAUL = { kind: 'service-due', cause: 'overhaul' } as const;

/** The alarm of a release that is over says its word once, so it waits this long for the rest of the late data. */
const LATE_DATA_WAIT_MS = 2000;
const WHOLE_COVERAGE = 0.99;

const OTHER_KINDS = [
  'limiter-failed-to-release',
  'joint-unprotected',
  'torque-near-release',
  'pressure-low',
  'pressure-high',
  'pressure-leak',
] as const;

const SENSORS = ['pressure', 'contact', 'slip'] as const;
type Sensor = (typeof SENSORS)[number];

const CONTRADICTED = {
  pressure: { kind: 'signal-implausible', cause: 'pressure-under-load' },
  contact: { kind: 'signal-implausible', cause: 'contact-under-load' },
  slip: { kind: 'signal-implausible', cause: 'slip-under-load' },
} as const;

/** The alarms that follow from the verdicts: a release, a sensor that load contradicts, an overhaul that is due. */
export class StandingAlarms {
  constructor(
    private readonly context: LimiterContext,
    private readonly releases: ReleaseWatch,
  ) {}

  /** Raises the alarm even if the limiter is back by the time of the verdict, as in a backlog. `follow` clears it. */
  announce(release: Release, candidate: ReleaseCandidate): void {
    if (candidate.announced) return;
    const { context, releases } = this;
    const known = release.decidedBy !== null || this.candidatesOf(release).some(({ announced }) => announced);
    candidate.judgedLate = !known && (candidate.late || candidate.judgedLate === true);
    candidate.announced = true;
    if (known) return;
    const open = releases.openRelease();
    if (candidate.judgedLate && open?.id !== release.id) candidate.alarmDueMs = context.nowMs() + LATE_DATA_WAIT_MS;
    else if (!candidate.over || !open || open.id === release.id) {
      context.conditions.raise(RELEASED, Date.parse(release.at), this.describe(release));
    }
  }

  /** `ended` says that no more data will come. */
  follow(atMs: number, ended = false): void {
    const { context, releases } = this;
    const { conditions } = context;
    const open = releases.openRelease();
    if (open?.status === 'confirmed') conditions.raise(RELEASED, atMs, this.describe(open));
    else if (conditions.isActive(RELEASED)) conditions.clear(RELEASED, atMs);
    for (const candidate of releases.candidates) {
      if (candidate.alarmDueMs) this.raiseLate(candidate, ended || context.nowMs() >= candidate.alarmDueMs);
    }

    for (const sensor of SENSORS) {
      const candidate = releases.detectors.open(sensor);
      const faulty = candidate !== undefined && !isMomentary(candidate) && isFaulty(candidate);
      context.distrust(DETECTOR_SIGNALS[sensor], faulty);
      if (faulty === this.distrusts(sensor)) continue;
      const finding = { message: msg(`limiter.${sensor}-under-load`), value: null, limit: null, unit: null };
      if (faulty && sensor === 'pressure') conditions.clear({ kind: 'pressure-low' }, atMs);
      if (faulty) conditions.raise(CONTRADICTED[sensor], atMs, finding);
      else conditions.clear(CONTRADICTED[sensor], atMs);
    }
  }

  distrusts(sensor: Sensor): boolean {
    return this.context.conditions.isActive(CONTRADICTED[sensor]);
  }

  judgeOverhaul(atMs: number): void {
    const { conditions, limiter } = this.context;
    const limit = limiter.overhaulAfterReleases;
    const value = limit === null ? 0 : this.releases.book.countSinceOverhaul;
    if (limit === null || value < limit) {
      conditions.clear(OVERHAUL, atMs);
      return;
    }
    const message = msg('limiter.overhaul-due', { releases: value, dueAfter: limit });
    conditions.raise(OVERHAUL, atMs, { message, value, limit, unit: 'releases' });
  }

  private raiseLate(candidate: ReleaseCandidate, waited: boolean): void {
    const { context, releases } = this;
    if (!waited && context.load.measure(...evidenceSpan(candidate)).coverage < WHOLE_COVERAGE) return;
    candidate.alarmDueMs = null;
    const release = releases.book.find(candidate.releaseId);
    if (release?.status !== 'confirmed') candidate.announced = false;
    else if (releases.openRelease()?.id !== release.id) {
      context.conditions.raiseLate(RELEASED.kind, Date.parse(release.at), findingOf(release, 'release.alarm-over'));
    }
  }

  private describe(release: Release): Finding {
    const finding = findingOf(release, 'release.alarm');
    const late = this.candidatesOf(release).some(({ announced, judgedLate }) => announced && judgedLate);
    return late ? { ...finding, late } : finding;
  }

  private candidatesOf({ id }: Release): ReleaseCandidate[] {
    return this.releases.candidates.filter(({ releaseId }) => releaseId === id);
  }
}

function findingOf(release: Release, code: 'release.alarm' | 'release.alarm-over'): Finding {
  const message = msg(code, { release: describeRelease(release) });
  return { message, value: release.peakNm, limit: release.releaseTorqueNm, unit: 'Nm' };
}

/** For a drive whose limiter has left the plant file: nothing else would ever clear them. */
export function clearLimiterAlarms(conditions: Conditions, atMs: number): void {
  const subjects = [RELEASED, OVERHAUL, ...Object.values(CONTRADICTED), ...OTHER_KINDS.map((kind) => ({ kind }))];
  for (const subject of subjects) if (conditions.isActive(subject)) conditions.clear(subject, atMs);
}
