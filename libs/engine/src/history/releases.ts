import type { Release, ReleaseDetail } from '@torquetwin/contracts/limiter.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { english, msg } from '@torquetwin/messages/message.js';
import type { Drive } from '@torquetwin/plant/parts/drive.js';
import { limiterHolderId } from '@torquetwin/plant/parts/shared-limiter.js';
import type { ReleaseDecision } from '@torquetwin/twin/limiter/limiter-ports.js';
import { describeRelease } from '@torquetwin/twin/limiter/wording.js';
import { sharedCaptureId } from '../captures.js';
import type { Core } from '../core.js';

/** One release: what it cost, and a person's word on a suspected one. Both work while the disk takes nothing. */
export class Releases {
  constructor(private readonly parts: Pick<Core, 'tables' | 'inputs' | 'unsaved' | 'reader'>) {}

  async detail(drive: Drive, releaseId: string): Promise<ReleaseDetail> {
    const { reader, unsaved } = this.parts;
    const driveId = limiterHolderId(drive);
    const release = this.require(drive, releaseId);
    const id = driveId === drive.id ? release.id : sharedCaptureId(release.id, drive.id);
    const order = { id, atMs: Date.parse(release.at), trigger: 'release' } as const;
    const cost = await reader.call('releaseCost', drive, order, unsaved.seriesOf(drive.id));
    const codedExplanation = describeRelease(release);
    return { ...release, driveId, explanation: english(codedExplanation), codedExplanation, ...cost };
  }

  /** Saying the same again changes nothing, so a request can be retried. */
  async decide(drive: Drive, releaseId: string, word: Omit<ReleaseDecision, 'type' | 'release'>): Promise<void> {
    const release = this.require(drive, releaseId);
    if (release.status === word.status) return;
    if (release.status !== 'suspected') {
      throw new Refusal('conflict', msg('problem.not-suspected', { status: release.status }));
    }
    const input = { type: 'release-decision', release, ...word } as const;
    await this.parts.inputs.confirm({ driveId: limiterHolderId(drive), input });
  }

  private require(drive: Drive, releaseId: string): Release {
    const { unsaved, tables } = this.parts;
    const holderId = limiterHolderId(drive);
    const latest = unsaved
      .facts('release')
      .findLast(({ driveId, fact }) => driveId === holderId && fact.release.id === releaseId);
    const release = latest?.fact.release ?? tables.releases.find(holderId, releaseId);
    if (release) return release;
    throw new Refusal('not-found', msg('problem.no-release', { driveId: drive.id, releaseId }));
  }
}
