import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Release, ReleaseDetail } from '@torquetwin/contracts/limiter.js';
import { limiterHolderId } from '@torquetwin/plant/parts/shared-limiter.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import { ReleaseTable } from '@torquetwin/storage/release-table.js';
import type { ReleaseDecision } from '@torquetwin/twin/limiter/limiter-ports.js';
import { describeRelease } from '@torquetwin/twin/limiter/wording.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { Problem } from '../http/problem.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { CapturesService, sharedCaptureId } from './captures.service.js';
import { costOf } from '@torquetwin/engine/reader/release-cost.js';

@Injectable()
export class ReleasesService implements OnModuleInit {
  readonly table: ReleaseTable;

  /** By id: the verdicts that the table does not have yet. */
  private readonly unsaved = new Map<string, { driveId: string; release: Release }>();

  constructor(
    private readonly runtime: Runtime,
    private readonly checkpoint: CheckpointService,
    private readonly twins: TwinsService,
    private readonly captures: CapturesService,
  ) {
    this.table = new ReleaseTable(runtime.folder.db);
  }

  onModuleInit(): void {
    this.runtime.listen(this.twins.outputs('release'), ({ driveId, release }) => {
      this.unsaved.set(release.id, { driveId, release });
      this.checkpoint.defer(() => this.table.put(driveId, release));
    });
    this.checkpoint.committed$.subscribe(() => this.unsaved.clear());
  }

  detail(drive: Drive, releaseId: string): ReleaseDetail {
    const driveId = limiterHolderId(drive);
    const release = this.require(drive, releaseId);
    const id = driveId === drive.id ? release.id : sharedCaptureId(release.id, drive.id);
    const kept = this.captures.table.find(drive.id, id);
    // The crew asks whether the joint is hurt before the last seconds of the capture have come.
    const capture = kept ?? this.captures.gather(drive.id, { id, atMs: Date.parse(release.at), trigger: 'release' });
    const explanation = describeRelease(release);
    return { ...release, driveId, explanation, captureId: kept?.id ?? null, joint: costOf(capture, drive.joint) };
  }

  /** Saying the same again changes nothing, so a request can be retried. */
  async decide(drive: Drive, releaseId: string, word: Omit<ReleaseDecision, 'type' | 'release'>): Promise<void> {
    const release = this.require(drive, releaseId);
    if (release.status === word.status) return;
    if (release.status !== 'suspected') {
      throw new Problem(
        409,
        `The release is ${release.status}, and only a suspected one can be confirmed or dismissed. ` +
          'Record a note in the maintenance history if you know better.',
      );
    }
    await this.twins.confirm(limiterHolderId(drive), { type: 'release-decision', release, ...word });
  }

  private require(drive: Drive, releaseId: string): Release {
    const driveId = limiterHolderId(drive);
    const unsaved = this.unsaved.get(releaseId);
    const release = unsaved?.driveId === driveId ? unsaved.release : this.table.find(driveId, releaseId);
    if (release) return release;
    throw new Problem(
      404,
      `The drive has no release "${releaseId}". GET /api/v1/drives/${drive.id}/releases lists them.`,
    );
  }
}
