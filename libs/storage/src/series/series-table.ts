import { Table } from '../table.js';

export interface Series {
  id: number;
  /** The longest span of any of its waveform rows. */
  longestMs: number;
}

/** Gives each signal of each drive a small number. No row is cached, since a transaction may be rolled back. */
export class SeriesTable extends Table {
  find(driveId: string, signal: string): Series | undefined {
    return this.sql<Series>('SELECT id, longest_ms AS longestMs FROM series WHERE drive_id = ? AND signal = ?').get(
      driveId,
      signal,
    );
  }

  findOrAdd(driveId: string, signal: string): Series {
    const insert = this.sql('INSERT INTO series (drive_id, signal) VALUES (?, ?)');
    return this.find(driveId, signal) ?? { id: Number(insert.run(driveId, signal).lastInsertRowid), longestMs: 0 };
  }

  noteRowSpan(series: Series, spanMs: number): void {
    if (spanMs > series.longestMs)
      this.sql('UPDATE series SET longest_ms = max(longest_ms, ?) WHERE id = ?').run(spanMs, series.id);
  }
}
