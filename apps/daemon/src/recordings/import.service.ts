import { Injectable } from '@nestjs/common';
import type { Release } from '@torquetwin/contracts/limiter.js';
import type { Pass } from '@torquetwin/contracts/pass.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import type { SampleBlock } from '@torquetwin/samples/block.js';
import { PassTable } from '@torquetwin/storage/pass-table.js';
import { ReleaseTable } from '@torquetwin/storage/release-table.js';
import { EventsService } from '../history/events.service.js';
import { CapturesService } from '../limiter/captures.service.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { counted } from '@torquetwin/recordings/figures.js';
import { sumAdded, type Added, type ImportBatch } from '@torquetwin/engine/import/import-batch.js';

/** Two recorders' clocks may differ by this much. No limiter is restored that fast. */
const SAME_RELEASE_MS = 30_000;

/** Adds pieces of recordings to the history. Each step leaves out what is there already, so any may be repeated. */
@Injectable()
export class ImportService {
  private readonly passes: PassTable;
  private readonly releases: ReleaseTable;

  constructor(
    private readonly runtime: Runtime,
    private readonly twins: TwinsService,
    private readonly events: EventsService,
    private readonly captures: CapturesService,
  ) {
    this.passes = new PassTable(runtime.folder.db);
    this.releases = new ReleaseTable(runtime.folder.db);
  }

  take({ driveId, blocks, passes, releases, end }: ImportBatch): Added {
    const samples = this.addSamples(driveId, blocks, end !== undefined);
    const store = this.runtime.folder.db.transaction(() => ({
      newPasses: passes.filter((pass) => this.addPass(driveId, pass)),
      newReleases: releases.filter((release) => this.addRelease(driveId, release)),
    }));
    const { newPasses, newReleases } = store.immediate();
    for (const { id, at, status } of newReleases) {
      const atMs = Date.parse(at);
      if (status === 'confirmed') this.twins.submit(driveId, { type: 'past-release', atMs });
      this.captures.take(driveId, { id, atMs, trigger: 'release' });
    }
    const added = { samples, passes: newPasses.length, releases: newReleases.length };
    if (end) this.finish(driveId, { ...end, added: sumAdded(end.added, added) });
    return added;
  }

  private addSamples(driveId: string, blocks: SampleBlock[], ended: boolean): number {
    let samples = 0;
    const counting = this.twins.outputs('stretch').subscribe((output) => {
      if (output.driveId !== driveId || output.stretch.signal !== 'torque') return;
      for (const value of output.stretch.values) if (!Number.isNaN(value)) samples++;
    });
    for (const block of blocks) this.twins.submit(driveId, { type: 'samples', block: { ...block, imported: true } });
    // The end brings the samples that still waited for their verdict.
    if (ended) this.twins.submit(driveId, { type: 'late-data-ended' });
    counting.unsubscribe();
    return samples;
  }

  private addPass(driveId: string, pass: Pass): boolean {
    const endMs = ({ startAt, durationSeconds }: Pass): number => Date.parse(startAt) + durationSeconds * 1000;
    const [latest] = this.passes.list(driveId, { to: endMs(pass) - 1 }, { limit: 1 }).items;
    const isNew = !latest || endMs(latest) <= Date.parse(pass.startAt);
    // A twin puts a pass out again when it learns more of it.
    if (isNew || latest.startAt === pass.startAt) this.passes.put(driveId, pass);
    return isNew;
  }

  private addRelease(driveId: string, release: Release): boolean {
    const atMs = Date.parse(release.at);
    // Withdrawn ones count too: a person's verdict must outlast a second import.
    if (this.releases.hasAny(driveId, atMs - SAME_RELEASE_MS, atMs + SAME_RELEASE_MS)) return false;
    this.releases.put(driveId, release);
    const message = `An imported recording shows a ${release.status} release of the limiter. Cause: ${release.cause}.`;
    const data = { ...release, captureId: release.id, imported: true };
    const kind = release.status === 'confirmed' ? 'released' : 'release-suspected';
    // Straight into the table, so that nobody is notified of what is long past.
    this.events.table.add({ atMs, driveId, type: 'release', kind, by: null, message, data });
    return true;
  }

  private finish(driveId: string, { name, fromMs, toMs, added }: NonNullable<ImportBatch['end']>): void {
    if (name === null || added.samples + added.passes + added.releases === 0) return;
    const [from, to] = [toInstant(fromMs), toInstant(toMs)];
    const message = `Imported ${counted(added.samples, 'torque sample')} from ${name}, taken from ${from} to ${to}.`;
    const atMs = this.runtime.scheduler.now();
    const data = { file: name, from, to, ...added };
    this.events.recordNow({ atMs, driveId, type: 'change', kind: 'imported', by: null, message, data });
  }
}
