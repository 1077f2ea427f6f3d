import type { Database } from './database.js';
import { decodeState, encodeState } from './saved-states.js';

/** The hours of one drive that start from `fromMs` up to and at `toMs`, in the rows up to `lastId`. */
export interface HourRange {
  driveId: string;
  fromMs: number;
  toMs: number;
  lastId: number;
}

const IN_RANGE = 'drive_id = :driveId AND hour_ms BETWEEN :fromMs AND :toMs AND id <= :lastId';

/** The load history of each drive, by the hour. Rows are never changed or pruned, and their ids give their order. */
export class LoadHourTable {
  private readonly insert;
  private readonly selectIds;
  private readonly selectCount;
  private readonly selectLoad;

  constructor(private readonly db: Database) {
    this.insert = db.prepare('INSERT INTO load_hour (drive_id, hour_ms, load) VALUES (?, ?, ?)');
    this.selectIds = db
      .prepare<HourRange, number>(
        `SELECT id FROM load_hour INDEXED BY load_hour_by_drive WHERE ${IN_RANGE} ORDER BY id`,
      )
      .pluck();
    this.selectCount = db.prepare<HourRange, number>(`SELECT count(*) FROM load_hour WHERE ${IN_RANGE}`).pluck();
    this.selectLoad = db.prepare<[number], Buffer>('SELECT load FROM load_hour WHERE id = ?').pluck();
  }

  add(driveId: string, hourMs: number, load: unknown): void {
    this.insert.run(driveId, hourMs, encodeState(load));
  }

  ids(range: HourRange): number[] {
    return this.selectIds.all(range);
  }

  count(range: HourRange): number {
    return this.selectCount.get(range) ?? 0;
  }

  lastId(): number {
    return (this.db.prepare('SELECT max(id) FROM load_hour').pluck().get() as number | null) ?? 0;
  }

  load(id: number): unknown {
    return decodeState(this.selectLoad.get(id)!);
  }
}
