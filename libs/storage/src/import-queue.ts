import { deserialize, serialize } from 'node:v8';
import { Table } from './table.js';

/** Batches that one process leaves for the one that holds the data folder, and that one's answers. */
export class ImportQueue<Batch, Answer> extends Table {
  /** Gives the id under which the answer will come. */
  add(batch: Batch, nowMs: number): number {
    const insert = this.sql('INSERT INTO import_batch (queued_ms, body) VALUES (?, ?)');
    return Number(insert.run(nowMs, serialize(batch)).lastInsertRowid);
  }

  /** The oldest batch after an id that has no answer yet. */
  next(afterId: number): { id: number; batch: Batch } | null {
    const row = this.sql<{ id: number; body: Buffer }>(
      'SELECT id, body FROM import_batch WHERE id > ? AND answer IS NULL ORDER BY id LIMIT 1',
    ).get(afterId);
    return row ? { id: row.id, batch: deserialize(row.body) as Batch } : null;
  }

  answer(id: number, answer: Answer): void {
    this.sql('UPDATE import_batch SET body = NULL, answer = ? WHERE id = ?').run(JSON.stringify(answer), id);
  }

  answerTo(id: number): Answer | null {
    const text = this.sql('SELECT answer FROM import_batch WHERE id = ?').pluck().get(id);
    return typeof text === 'string' ? (JSON.parse(text) as Answer) : null;
  }

  remove(ids: number[]): void {
    this.sql('DELETE FROM import_batch WHERE id IN (SELECT value FROM json_each(?))').run(JSON.stringify(ids));
  }

  /** Clears what an import that was killed has left. */
  removeQueuedBefore(atMs: number): void {
    this.sql('DELETE FROM import_batch WHERE queued_ms < ?').run(atMs);
  }
}
