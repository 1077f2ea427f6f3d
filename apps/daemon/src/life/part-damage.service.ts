import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { PartKind } from '@torquetwin/contracts/part.js';
import { FittingSumTable } from '@torquetwin/storage/part-tables.js';
import { LifeModel, type LifeRatings } from '@torquetwin/twin/life/life-ratings.js';
import { LifeSum } from '@torquetwin/twin/life/life-sum.js';
import { fillRatio } from '@torquetwin/twin/life/watched-time.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { MaintenanceService } from '../maintenance/maintenance.service.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { LoadHistoryService, type DriveSpan } from './load-history.service.js';
import type { Fitting, KnownPart } from '@torquetwin/assets/part-register.js';
import { RatingHistoryService } from './rating-history.service.js';

/** A fitting with all that its damage depends on. */
export interface RatedFitting {
  span: DriveSpan;
  ratings: LifeRatings | null;
  usedLife: number;
  /** How many load hours it has; late data adds to them. */
  hours: number;
  /** The time that its damage must account for; null when its drive has left the plant file, or it has not ended. */
  watchedSeconds: number | null;
  /** The latest inspection of the part in it. */
  inspectedAtMs: number | null;
}

interface PastDamage {
  damage: number;
  /** What the unseen time adds to it. */
  fill: number;
  clipped: boolean;
  /** False when a rating is missing for one of the fittings, which then adds nothing. */
  complete: boolean;
  uninspected: boolean;
}

interface FittingSum {
  fatigue: number | null;
  bearing: number | null;
  overloadAtMs: number | null;
  coveredSeconds: number;
  /** Of those, the time that the bearings' damage leaves out. */
  uncountedSeconds: number;
  /** From its first load hour to its last. */
  reachSeconds: number;
  clipped: boolean;
}

/** Part of the key of a stored sum, so that one with fewer fields is made anew. */
const SUM_VERSION = 2;

export function fingerprint(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 22);
}

/** What parts have used in the fittings that no twin is counting. */
@Injectable()
export class PartDamageService {
  private readonly sums: FittingSumTable;

  constructor(
    runtime: Runtime,
    private readonly checkpoint: CheckpointService,
    private readonly history: LoadHistoryService,
    private readonly ratings: RatingHistoryService,
    private readonly maintenance: MaintenanceService,
    private readonly twins: TwinsService,
  ) {
    this.sums = new FittingSumTable(runtime.folder.db);
  }

  usedLife({ kind }: KnownPart, { usedLife, driveId, toMs }: Fitting): number {
    return usedLife ?? this.ratings.at(driveId, toMs)?.usedLife[kind === 'joint' ? 'fatigue' : 'bearing'] ?? 0;
  }

  /**
   * A part's first `count` fittings. Each keeps the ratings that its drive had when it ended, so a move changes no
   * damage. Where the next drive had the same ones, they describe the part, and a later correction reaches back.
   */
  rate(part: KnownPart, count: number): RatedFitting[] {
    const { kind, fittings } = part;
    const rated: RatedFitting[] = [];
    let later: { whenFitted: LifeRatings | null; ratings: LifeRatings | null } | undefined;
    for (const [index, fitting] of [...fittings.entries()].reverse()) {
      const { driveId, fromMs, toMs } = fitting;
      let ratings = this.ratings.at(driveId, toMs);
      if (ratings && later?.ratings && [null, formulaOf(kind, later.whenFitted)].includes(formulaOf(kind, ratings))) {
        ratings = { ...later.ratings, ...standIns(ratings, later.ratings) };
      }
      later = { whenFitted: this.ratings.at(driveId, fromMs ?? -Infinity), ratings };
      if (index >= count) continue;
      const span = { driveId, fromMs, toMs };
      const usedLife = this.usedLife(part, fitting);
      const inspectedAtMs = this.latestInspection(driveId, fromMs, toMs);
      const watchedSeconds =
        toMs !== null && this.twins.findDrive(driveId)
          ? this.twins.twin(driveId).life.watchedSeconds(fromMs, toMs)
          : null;
      rated.unshift({ span, ratings, usedLife, hours: this.history.count(span), watchedSeconds, inspectedAtMs });
    }
    return rated;
  }

  async sum(kind: PartKind, fittings: RatedFitting[]): Promise<PastDamage> {
    let damage = 0;
    let fill = 0;
    let clipped = false;
    let complete = true;
    let overloadAtMs: number | null = null;
    for (const fitting of fittings) {
      const sum = await this.sumOf(fitting);
      const used = (kind === 'joint' ? sum?.fatigue : sum?.bearing) ?? null;
      damage += fitting.usedLife + (used ?? 0);
      complete &&= used !== null;
      if (sum) {
        const seenSeconds = sum.coveredSeconds - (kind === 'joint' ? 0 : sum.uncountedSeconds);
        fill += (used ?? 0) * fillRatio((fitting.watchedSeconds ?? sum.reachSeconds) - seenSeconds, seenSeconds);
        clipped ||= sum.clipped;
        overloadAtMs = sum.overloadAtMs ?? overloadAtMs;
      }
      if ((fitting.inspectedAtMs ?? -Infinity) >= (overloadAtMs ?? Infinity)) overloadAtMs = null;
    }
    return { damage, fill, clipped, complete, uninspected: kind === 'joint' && overloadAtMs !== null };
  }

  private latestInspection(driveId: string, fromMs: number | null, toMs: number | null): number | null {
    const times = this.maintenance
      .effective(driveId)
      .flatMap(({ type, at }) => (type === 'inspection' ? Date.parse(at) : []));
    return times.findLast((atMs) => atMs >= (fromMs ?? -Infinity) && atMs < (toMs ?? Infinity)) ?? null;
  }

  private async sumOf({ span, ratings, hours }: RatedFitting): Promise<FittingSum | null> {
    if (!ratings) return null;
    const key = fingerprint([span, ratings, hours, SUM_VERSION]);
    const known = this.sums.find(key) as FittingSum | undefined;
    if (known) return known;
    const model = new LifeModel(ratings);
    const sum = new LifeSum(model, { fromMs: span.fromMs, toMs: span.toMs, bearingsFromMs: null });
    let read = 0;
    let [firstMs, lastMs] = [Infinity, -Infinity];
    const { total, overloadAtMs } = await this.history.read(
      span,
      (load) => {
        read++;
        if (sum.add(load)) [firstMs, lastMs] = [Math.min(firstMs, load.atMs), Math.max(lastMs, load.atMs)];
      },
      () => sum.totals(),
    );
    const unrated = total.uncountedSeconds > 0 && total.bearingDamage === 0;
    const bearing = model.law && !unrated ? total.bearingDamage : null;
    const result = {
      fatigue: model.curve && total.fatigueDamage,
      bearing,
      overloadAtMs,
      coveredSeconds: total.coveredSeconds,
      uncountedSeconds: total.uncountedSeconds,
      reachSeconds: Math.max(0, lastMs - firstMs) / 1000,
      clipped: total.clippedHours > 0,
    };
    if (read === hours) this.checkpoint.defer(() => this.sums.add(key, result));
    return result;
  }
}

function formulaOf(kind: PartKind, ratings: LifeRatings | null): string | null {
  if (!ratings) return null;
  const model = new LifeModel(ratings);
  return kind === 'joint' ? model.curve && model.curveName : model.law && model.lawName;
}

/** The constants for load whose speed or angle was unknown belong to the drive that it was on, if that has any. */
function standIns(own: LifeRatings, later: LifeRatings): Pick<LifeRatings, 'angleDeg' | 'speedRpm'> {
  return { angleDeg: own.angleDeg ?? later.angleDeg, speedRpm: own.speedRpm ?? later.speedRpm };
}
