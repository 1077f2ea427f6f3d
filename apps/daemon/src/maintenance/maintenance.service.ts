import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Identity } from '@torquetwin/contracts/account.js';
import type { Release } from '@torquetwin/contracts/limiter.js';
import type { MaintenanceRecord, MaintenanceRequest } from '@torquetwin/contracts/maintenance.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { MaintenanceTable, type NewRecord, type Retry } from '@torquetwin/storage/maintenance-table.js';
import { ReleaseTable } from '@torquetwin/storage/release-table.js';
import { merge, Subject, take } from 'rxjs';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { EventsService } from '../history/events.service.js';
import { Problem } from '../http/problem.js';
import { PartRegister, type KnownPart } from '@torquetwin/assets/part-register.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { factsOf, LIMITER_TYPES } from '@torquetwin/assets/drive-facts.js';
import { eventOfRecord } from '@torquetwin/assets/record-event.js';
import {
  checkLimiter,
  checkRole,
  checkSuperseded,
  checkWhereabouts,
  settleSerial,
  settleTime,
} from '@torquetwin/assets/record-rules.js';
import { findPart } from '@torquetwin/assets/part-locations.js';

const EVERYTHING = { limit: Number.MAX_SAFE_INTEGER - 1 };

/** What people have done to the drives. The table is the truth; the twins are told what follows from it. */
@Injectable()
export class MaintenanceService implements OnModuleInit {
  readonly table: MaintenanceTable;
  /** Each new record, once `effective` and its twin's facts show it, and before its request is answered. */
  readonly changed$ = new Subject<MaintenanceRecord>();

  private readonly releases: ReleaseTable;
  private standing: MaintenanceRecord[] | null = null;

  constructor(
    private readonly runtime: Runtime,
    private readonly checkpoint: CheckpointService,
    private readonly twins: TwinsService,
    private readonly events: EventsService,
  ) {
    this.table = new MaintenanceTable(runtime.folder.db);
    this.releases = new ReleaseTable(runtime.folder.db);
  }

  onModuleInit(): void {
    // The first checkpoint follows the replay. A kill may have come between a record and its journal entry.
    const { runtime } = this;
    runtime.listen(merge(this.checkpoint.committed$.pipe(take(1)), runtime.plantChanged$), () => this.tellTwins());
  }

  /** The records that are not superseded, oldest first by the time of the work; of every drive if none is named. */
  effective(driveId?: string): MaintenanceRecord[] {
    this.standing ??= this.table.effective();
    return this.standing.filter((record) => driveId === undefined || record.driveId === driveId);
  }

  /**
   * The saved releases of a drive's limiter that have not been withdrawn, oldest first. Their `restoredAt` is only what
   * the signals showed: one that came from a record may have been corrected since.
   */
  releasesOf(driveId: string): Release[] {
    const sharers = this.sharersOf(driveId);
    const records = sharers.flatMap((id) => this.table.list(id, { type: 'restoration' }, EVERYTHING).items);
    const recorded = new Set<string | null>(records.map(({ at }) => at));
    return this.releases
      .list(sharers[0] ?? driveId, EVERYTHING)
      .items.map((release) => (recorded.has(release.restoredAt) ? { ...release, restoredAt: null } : release))
      .reverse();
  }

  restorationsOf(driveId: string): MaintenanceRecord[] {
    return this.holdingFor(driveId).filter(({ type }) => type === 'restoration');
  }

  /** By its id or its serial number. */
  findPart(name: string): KnownPart | undefined {
    const driveIds = this.runtime.plant.drives.map(({ id }) => id);
    return findPart(new PartRegister(driveIds, this.effective()).parts, name);
  }

  /** Resolves when the record would survive a power cut. A retry with the same key gives the first one's record. */
  async add(driveId: string, request: MaintenanceRequest, who: Identity, key?: string): Promise<MaintenanceRecord> {
    this.twins.drive(driveId);
    checkRole(request.type, who);
    if (request.type === 'restoration') await this.checkpoint.settled();
    // Nothing is awaited from here to the insert, so two requests cannot both pass the checks.
    const retry = key === undefined ? null : { key, requestHash: hashOf([driveId, request]) };
    const record = (retry && this.retried(who.name, retry)) ?? this.store(this.complete(driveId, request, who), retry);
    await this.runtime.folder.durable().catch((error: unknown) => {
      throw new Problem(
        503,
        `The disk cannot be flushed (${(error as Error).message}), so record ${record.id} may not survive a power ` +
          'cut. Check the disk, and look for the record before you enter it again.',
      );
    });
    return record;
  }

  private retried(by: string, { key, requestHash }: Retry): MaintenanceRecord | undefined {
    const earlier = this.table.findRetried(by, key);
    if (!earlier || earlier.requestHash === requestHash) return earlier?.record;
    throw new Problem(422, `Idempotency-Key: it has made record ${earlier.record.id}, which differs. Use a new key.`);
  }

  private complete(driveId: string, request: MaintenanceRequest, who: Identity): NewRecord {
    const nowMs = Math.floor(this.runtime.scheduler.now());
    checkLimiter(this.twins.drive(driveId), request);
    const superseded =
      request.supersedes === null ? null : checkSuperseded(driveId, this.table.find(request.supersedes));
    if (superseded) checkRole(superseded.type, who);
    const atMs = settleTime(request.at ?? (superseded ? Date.parse(superseded.at) : nowMs), nowMs);
    const others = this.effective().filter(({ id }) => id !== superseded?.id);
    const release =
      request.type === 'restoration' ? this.releaseEndedAt(driveId, toInstant(atMs), superseded?.id) : null;
    const record = {
      ...request,
      driveId,
      at: toInstant(atMs),
      recordedAt: toInstant(nowMs),
      by: who.name,
      supersedes: superseded?.id ?? null,
      serial: settleSerial(request, others),
      releaseId: release?.id ?? null,
      downtimeSeconds: release ? downtimeSeconds(release, atMs) : null,
    };
    checkWhereabouts(record, others);
    return record;
  }

  /** The latest release before a restoration, unless another restoration has ended it. */
  private releaseEndedAt(driveId: string, at: string, supersedes: string | undefined): Release | null {
    const release = this.releasesOf(driveId).findLast((each) => each.at <= at);
    if (!release) return null;
    const others = this.restorationsOf(driveId).filter(({ id }) => id !== supersedes);
    return others.some((other) => other.at >= release.at && other.at <= at) ? null : release;
  }

  private store(given: NewRecord, retry: Retry | null): MaintenanceRecord {
    const record = this.runtime.folder.db
      .transaction(() => {
        const added = this.table.add(given, retry);
        this.events.recordNow(eventOfRecord(added));
        return added;
      })
      .immediate();
    const others = this.effective().filter(({ id }) => id !== record.supersedes && id !== record.id);
    this.standing = others.toSpliced(others.findLastIndex(({ at }) => at <= record.at) + 1, 0, record);
    this.tellTwins();
    this.changed$.next(record);
    return record;
  }

  /** The first has the releases. */
  private sharersOf(driveId: string): string[] {
    return this.twins.drive(driveId).limiter?.sharedBy?.map((sharer) => sharer.driveId) ?? [driveId];
  }

  private holdingFor(driveId: string): MaintenanceRecord[] {
    const sharers = this.sharersOf(driveId);
    return this.effective().filter(
      (record) =>
        record.driveId === driveId || (sharers.includes(record.driveId) && LIMITER_TYPES.includes(record.type)),
    );
  }

  private tellTwins(): void {
    for (const { id } of this.runtime.plant.drives) {
      const facts = factsOf(this.holdingFor(id));
      if (!isDeepStrictEqual(facts, this.twins.twin(id).facts())) this.twins.submit(id, { type: 'facts', facts });
    }
  }
}

/** The paperwork often follows the work, so it ends when the signals showed the limiter back, if that was earlier. */
function downtimeSeconds({ at, restoredAt }: Release, recordedMs: number): number {
  return (Math.min(recordedMs, restoredAt === null ? Infinity : Date.parse(restoredAt)) - Date.parse(at)) / 1000;
}

function hashOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url');
}
