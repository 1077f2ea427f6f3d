import { Table } from './table.js';

export interface DatedRatings {
  driveId: string;
  fromMs: number;
  ratings: unknown;
}

export class JointRatingTable extends Table {
  /** Oldest first. */
  all(): DatedRatings[] {
    return this.sql<{ drive_id: string; from_ms: number; ratings: string }>('SELECT * FROM joint_rating ORDER BY id')
      .all()
      .map((row) => ({ driveId: row.drive_id, fromMs: row.from_ms, ratings: JSON.parse(row.ratings) as unknown }));
  }

  add({ driveId, fromMs, ratings }: DatedRatings): void {
    this.sql('INSERT INTO joint_rating (drive_id, from_ms, ratings) VALUES (?, ?, ?)').run(
      driveId,
      Math.floor(fromMs),
      JSON.stringify(ratings),
    );
  }
}

/** A cache: whatever is missing from it can be summed again. */
export class FittingSumTable extends Table {
  find(key: string): unknown {
    const text = this.sql<string>('SELECT sum FROM fitting_sum WHERE key = ?').pluck().get(key);
    return text === undefined ? undefined : JSON.parse(text);
  }

  add(key: string, sum: unknown): void {
    this.sql('INSERT OR REPLACE INTO fitting_sum VALUES (?, ?)').run(key, JSON.stringify(sum));
  }
}
