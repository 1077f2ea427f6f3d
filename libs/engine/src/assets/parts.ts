import { findPart } from '@torquetwin/assets/part-locations.js';
import type { KnownPart } from '@torquetwin/assets/part-register.js';
import type { Part, PartQuery } from '@torquetwin/contracts/part.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { english, msg } from '@torquetwin/messages/message.js';
import type { Twins } from '../twins.js';
import { PartDamage } from './part-damage.js';
import { Recount } from './recount.js';

type PartLife = Omit<
  Part,
  'id' | 'kind' | 'serial' | 'fitted' | 'driveId' | 'fittedAt' | 'removedAt' | 'usedLife' | 'fittings'
>;

/** Every joint and set of bearings that has been on a drive, with its life. */
export class Parts {
  constructor(
    private readonly twins: Twins,
    private readonly recount: Recount,
    private readonly damage: PartDamage,
  ) {}

  /** Fitted parts first, the most urgent at the top; then the others, the last removed at the top. */
  async list({ drive, kind, fitted, dueBy }: PartQuery): Promise<Part[]> {
    const all = this.recount.register.parts;
    const wasOnDrive = (part: KnownPart): boolean => part.fittings.some(({ driveId }) => driveId === drive);
    if (drive !== undefined && !all.some(wasOnDrive)) this.twins.drive(drive);
    const parts = [];
    for (const part of all) {
      const isFitted = part.fittings.at(-1)!.toMs === null;
      if ((drive !== undefined && !wasOnDrive(part)) || part.kind !== (kind ?? part.kind)) continue;
      if (isFitted === (fitted ?? isFitted) && (isFitted || dueBy === undefined)) parts.push(await this.describe(part));
    }
    const isDue = (part: Part): boolean => part.inspectionRequired || (part.dueDate ?? '~') <= (dueBy ?? '~');
    return parts.filter(isDue).sort(byUrgency);
  }

  /** By its id or its serial number. */
  one(name: string): Promise<Part> {
    const part = findPart(this.recount.register.parts, name);
    if (!part) throw new Refusal('not-found', msg('problem.no-part', { name }));
    return this.describe(part);
  }

  private async describe(part: KnownPart): Promise<Part> {
    const { id, kind, serial } = part;
    const fittings = part.fittings.map(({ driveId, fromMs, toMs, recordId }) => {
      return { driveId, fittedAt: toInstant(fromMs), removedAt: toInstant(toMs), recordId };
    });
    const { driveId, fittedAt, removedAt } = fittings.at(-1)!;
    const fitted = removedAt === null;
    const usedLife = part.fittings.reduce((sum, fitting) => sum + this.damage.usedLife(part, fitting), 0);
    const watched = fitted && this.twins.findDrive(driveId) !== undefined;
    const life = watched ? await this.presentLife(part, driveId) : await this.pastLife(part, fitted);
    return { id, kind, serial, fitted, driveId, fittedAt, removedAt, usedLife, ...life, fittings };
  }

  private async presentLife({ kind }: KnownPart, driveId: string): Promise<PartLife> {
    await this.recount.settled(driveId);
    const { fatigue, bearing, inspectionRequired } = this.twins.twin(driveId).life.life();
    const isJoint = kind === 'joint';
    const own = isJoint ? fatigue : bearing;
    const { damage, remainingHours, reason, codedReason, filledDamage, atLeast, provisionalReason } = own;
    return {
      damage,
      earliestHours: isJoint ? fatigue.earliestHours : null,
      remainingHours,
      dueDate: isJoint ? fatigue.earliestDate : bearing.endDate,
      reason,
      codedReason,
      inspectionRequired: isJoint && inspectionRequired,
      filledDamage,
      atLeast,
      provisional: provisionalReason !== null,
      provisionalReason,
      codedProvisionalReason: own.codedProvisionalReason,
    };
  }

  private async pastLife(part: KnownPart, fitted: boolean): Promise<PartLife> {
    const { damage, fill, clipped, complete, uninspected } = await this.damage.sum(
      part.kind,
      this.damage.rate(part, Infinity),
    );
    const codedReason = msg(fitted ? 'part.drive-gone' : 'part.not-fitted');
    return {
      damage: complete ? damage : null,
      remainingHours: null,
      earliestHours: null,
      dueDate: null,
      reason: english(codedReason),
      codedReason,
      inspectionRequired: uninspected,
      filledDamage: complete ? damage + fill : null,
      atLeast: clipped,
      provisional: false,
      provisionalReason: null,
      codedProvisionalReason: null,
    };
  }
}

function byUrgency(a: Part, b: Part): number {
  if (a.fitted !== b.fitted) return a.fitted ? -1 : 1;
  if (!a.fitted) return Date.parse(b.removedAt!) - Date.parse(a.removedAt!);
  const dueMs = ({ dueDate }: Part): number => (dueDate === null ? Number.MAX_SAFE_INTEGER : Date.parse(dueDate));
  return Number(b.inspectionRequired) - Number(a.inspectionRequired) || dueMs(a) - dueMs(b);
}
