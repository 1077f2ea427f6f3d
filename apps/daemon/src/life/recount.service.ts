import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Drive } from '@torquetwin/plant/plant.js';
import { LifeModel, ratingChanges, ratingsOf } from '@torquetwin/twin/life/life-ratings.js';
import { LifeSum, type ServiceSpan } from '@torquetwin/twin/life/life-sum.js';
import { filter, merge, take } from 'rxjs';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { Problem } from '../http/problem.js';
import { MaintenanceService } from '../maintenance/maintenance.service.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { LoadHistoryService } from './load-history.service.js';
import { fingerprint, PartDamageService, type RatedFitting } from './part-damage.service.js';
import { PartRegister, type KnownPart } from '@torquetwin/assets/part-register.js';

interface PartPlan {
  fromMs: number | null;
  usedLife: number;
  earlier: RatedFitting[];
}

/** All that a drive's life depends on, besides its ratings and its load since its parts were fitted. */
interface Plan {
  partsKey: string;
  changesMs: number[];
  joint: PartPlan;
  bearings: PartPlan;
}

/**
 * Keeps each twin's life in step with the plant file, the maintenance records and the load history. Those are the
 * truth, and a twin's state says what it was summed for, so a recount that a kill cuts short is made at the next start.
 */
@Injectable()
export class RecountService implements OnModuleInit {
  private known: PartRegister | null = null;
  /** The drive that was asked for last is recounted first: a person is waiting for that one. */
  private due: string[] = [];
  private working: Promise<void> | null = null;
  private reviewPending = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly checkpoint: CheckpointService,
    private readonly twins: TwinsService,
    private readonly maintenance: MaintenanceService,
    private readonly history: LoadHistoryService,
    private readonly damage: PartDamageService,
  ) {}

  onModuleInit(): void {
    const { runtime, checkpoint } = this;
    const records$ = this.maintenance.changed$.pipe(
      filter(({ type, supersedes }) => supersedes !== null || type.endsWith('-replaced') || type === 'inspection'),
    );
    // The first checkpoint follows the replay.
    runtime.listen(merge(checkpoint.committed$.pipe(take(1)), runtime.plantChanged$, records$), () => {
      this.known = null;
      this.review();
    });
    // Late data of a part that has left may belong to a spare that is at work again.
    runtime.listen(this.twins.outputs('load-hour'), ({ driveId, load }) => {
      if (load.atMs < (this.register.on(driveId).changesMs.at(-1) ?? -Infinity)) this.reviewPending = true;
    });
    runtime.listen(checkpoint.committed$, () => {
      if (this.reviewPending) this.review();
    });
  }

  get register(): PartRegister {
    const driveIds = (): string[] => this.runtime.plant.drives.map(({ id }) => id);
    return (this.known ??= new PartRegister(driveIds(), this.maintenance.effective()));
  }

  /** Resolves when a drive's life is no longer being recomputed. */
  async settled(driveId: string): Promise<void> {
    while (this.working && this.twins.twin(driveId).life.recomputing) await this.working;
  }

  private review(): void {
    // Telling one twin closes its hours, which may add to the past of a part on a drive that was looked at before.
    do {
      this.reviewPending = false;
      for (const drive of this.runtime.plant.drives) this.tell(drive);
    } while (this.reviewPending as boolean);
    this.working ??= this.recountNext();
  }

  private tell(drive: Drive): void {
    const { partsKey, changesMs } = this.planFor(drive);
    const { life } = this.twins.twin(drive.id);
    const isNew = life.partsKey !== partsKey;
    if (isNew) this.twins.submit(drive.id, { type: 'life-parts', partsKey, changesMs });
    if (isNew || (life.recomputing && !this.due.includes(drive.id))) {
      this.due = [...this.due.filter((id) => id !== drive.id), drive.id];
    }
  }

  private async recountNext(): Promise<void> {
    // So that `working` is set before it is cleared.
    await Promise.resolve();
    const driveId = this.due.pop();
    const drive = driveId === undefined ? undefined : this.twins.findDrive(driveId);
    try {
      if (drive && this.twins.twin(drive.id).life.recomputing) await this.recount(drive);
    } catch (error) {
      // A problem says that the daemon is stopping, or that the drive has left the plant file.
      if (!(error instanceof Problem)) this.runtime.log.error({ err: error, drive: driveId }, 'cannot recompute life');
    }
    this.working = this.due.length > 0 ? this.recountNext() : null;
  }

  private async recount(drive: Drive): Promise<void> {
    const { partsKey, joint, bearings } = this.planFor(drive);
    const ratings = ratingsOf(drive.joint);
    const jointPast = await this.damage.sum('joint', joint.earlier);
    const bearingsPast = await this.damage.sum('bearings', bearings.earlier);
    const before = {
      fatigueDamage: jointPast.damage + joint.usedLife,
      bearingDamage: bearingsPast.damage + bearings.usedLife,
      uninspected: jointPast.uninspected,
      fatigueFill: jointPast.fill,
      bearingFill: bearingsPast.fill,
      fatigueClipped: jointPast.clipped,
      bearingClipped: bearingsPast.clipped,
    };
    const span: ServiceSpan = { fromMs: joint.fromMs, toMs: null, bearingsFromMs: bearings.fromMs };
    const sum = new LifeSum(new LifeModel(ratings), span);
    const finish = (): void => {
      const sameRatings = ratingChanges(ratings, this.twins.drive(drive.id).joint).length === 0;
      if (!sameRatings || this.twins.twin(drive.id).life.partsKey !== partsKey) {
        this.reviewPending = true;
        return;
      }
      const basis = { partsKey, ratings, before, sum: sum.save() };
      this.twins.submit(drive.id, { type: 'life-basis', atMs: Math.floor(this.runtime.scheduler.now()), basis });
    };
    await this.history.read({ driveId: drive.id, ...span }, (load) => sum.add(load), finish);
  }

  private planFor(drive: Drive): Plan {
    const parts = this.register.on(drive.id);
    const planOf = (part: KnownPart): PartPlan => {
      const index = part.fittings.findLastIndex(({ driveId }) => driveId === drive.id);
      const fitting = part.fittings[index]!;
      const earlier = index === 0 ? [] : this.damage.rate(part, index);
      return { fromMs: fitting.fromMs, usedLife: this.damage.usedLife(part, fitting), earlier };
    };
    const plan = { changesMs: parts.changesMs, joint: planOf(parts.joint), bearings: planOf(parts.bearings) };
    return { partsKey: plan.changesMs.length === 0 ? '' : fingerprint(plan), ...plan };
  }
}
