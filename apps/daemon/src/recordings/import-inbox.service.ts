import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { ImportQueue } from '@torquetwin/storage/import-queue.js';
import { filter, observeOn, type Subscription } from 'rxjs';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { ClockService } from '../durability/clock.service.js';
import { JournalService } from '../durability/journal.service.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import type { ImportAnswer, ImportBatch } from '@torquetwin/engine/import/import-batch.js';
import { ImportService } from './import.service.js';

/** Of each tick of the clock, an import may keep the daemon from its live data for this long. */
const SLICE_MS = 20;

/** Takes what the `import` command leaves in the database while the daemon runs. */
@Injectable()
export class ImportInboxService implements OnModuleInit, OnModuleDestroy {
  private readonly queue: ImportQueue<ImportBatch, ImportAnswer>;
  private takenId = 0;
  private polling: Subscription | null = null;

  constructor(
    private readonly runtime: Runtime,
    private readonly journal: JournalService,
    private readonly checkpoint: CheckpointService,
    private readonly clock: ClockService,
    private readonly twins: TwinsService,
    private readonly imports: ImportService,
  ) {
    this.queue = new ImportQueue(runtime.folder.db);
  }

  onModuleInit(): void {
    const liveTicks$ = this.clock.ticks$.pipe(
      filter(() => !this.journal.replaying),
      // A listener of the journal must not write to it.
      observeOn(this.runtime.scheduler),
    );
    this.polling = this.runtime.listen(liveTicks$, () => this.takeSome());
  }

  onModuleDestroy(): void {
    this.polling?.unsubscribe();
  }

  private takeSome(): void {
    const { scheduler } = this.runtime;
    const untilMs = scheduler.now() + SLICE_MS;
    const takenBefore = this.takenId;
    while (this.checkpoint.fault === null && scheduler.now() < untilMs) {
      const next = this.queue.next(this.takenId);
      if (!next) break;
      this.takenId = next.id;
      const answer = this.answerTo(next.batch);
      // With the checkpoint, so that the command reports only what is stored.
      this.checkpoint.defer(() => this.queue.answer(next.id, answer));
    }
    // Many small checkpoints delay an alarm less than one large one.
    if (this.takenId !== takenBefore) void this.checkpoint.settled();
  }

  private answerTo(batch: ImportBatch): ImportAnswer {
    if (!this.twins.findDrive(batch.driveId)) {
      return { refusal: `The running daemon has no drive "${batch.driveId}". Let it read the plant file again.` };
    }
    try {
      return { added: this.imports.take(batch) };
    } catch (error) {
      this.runtime.log.error({ err: error, drive: batch.driveId }, 'cannot import');
      return { refusal: `The daemon could not take the recording (${(error as Error).message}). See its log.` };
    }
  }
}
