import type { Context } from '../context.js';
import type { Core } from '../core.js';
import type { ImportAnswer, ImportBatch } from './import-batch.js';
import type { Importer } from './importer.js';

/** Of each tick of the clock, an import may keep the daemon from its live data for this long. */
const SLICE_MS = 20;

/** Adds what the `import` command leaves in the database while the daemon runs. */
export class ImportInbox {
  private lastId = 0;
  private adding = Promise.resolve();
  private isStopped = false;

  constructor(
    private readonly parts: Core & { importer: Importer },
    private readonly context: Context,
  ) {}

  addSome(): Promise<void> {
    return (this.adding = this.addBatches());
  }

  /** The batch in hand is finished, since its captures would otherwise miss the last checkpoint. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await this.adding.catch(() => undefined);
  }

  private async addBatches(): Promise<void> {
    const { unsaved, checkpoints, writer } = this.parts;
    for (let spentMs = 0; spentMs < SLICE_MS && !this.isStopped && checkpoints.fault === null;) {
      const next = await writer.call('nextImport', this.lastId);
      if (!next) return;
      this.lastId = next.id;
      const startMs = performance.now();
      const answering = this.answerTo(next.batch);
      spentMs += performance.now() - startMs;
      // With the checkpoint, so that the command reports only what is stored.
      unsaved.add({ driveId: null, facts: [{ type: 'import-answer', id: next.id, answer: await answering }] });
      void checkpoints.settled();
    }
  }

  private async answerTo(batch: ImportBatch): Promise<ImportAnswer> {
    if (!this.parts.twins.findDrive(batch.driveId)) {
      return { refusal: `The running daemon has no drive "${batch.driveId}". Let it read the plant file again.` };
    }
    try {
      return { added: await this.parts.importer.add(batch) };
    } catch (error) {
      this.context.log.error({ err: error, drive: batch.driveId }, 'cannot import');
      return { refusal: `The daemon could not take the recording (${(error as Error).message}). See its log.` };
    }
  }
}
