import { join } from 'node:path';
import { openDatabase } from '../../../dist/libs/storage/src/database.js';
import { EventTable } from '../../../dist/libs/storage/src/event-table.js';
import { Buckets } from '../../../dist/libs/storage/src/series/buckets.js';
import { TrendTable } from '../../../dist/libs/storage/src/series/trend-table.js';

export const DAY_MS = 86_400_000;

/** Gives the first drive some days of history, written straight to its tables: a trend, and 300 events a day. */
export function writeHistory(rig, days) {
  const db = openDatabase(join(rig.folder, 'data'));
  const [trends, events] = [new TrendTable(db), new EventTable(db)];
  const todayMs = Math.floor(Date.now() / DAY_MS) * DAY_MS;
  const writeDay = db.transaction((dayMs) => {
    const seconds = new Buckets(1000);
    const stepMs = todayMs - dayMs <= 30 * DAY_MS ? 1000 : 60_000;
    for (let atMs = dayMs; atMs < dayMs + DAY_MS; atMs += stepMs) {
      seconds.add(atMs, { min: 0, max: 3e5 + (atMs % 9973), sum: 1.5e5 * stepMs, count: stepMs });
    }
    trends.add('d0', 'torque', seconds);
    const message = 'Torque reached 412 kNm, 86 % of the release torque of 480 kNm. Reduce the load.';
    for (let atMs = dayMs; atMs < dayMs + DAY_MS; atMs += DAY_MS / 300) {
      events.add({
        atMs,
        driveId: 'd0',
        type: 'alarm',
        kind: 'torque-near-release',
        by: null,
        message,
        code: null,
        params: null,
        data: {},
      });
    }
  });
  for (let day = days; day >= 1; day--) writeDay(todayMs - day * DAY_MS);
  // As retention leaves it.
  db.prepare('DELETE FROM trend WHERE step_s = 1 AND at_s < ?').run((todayMs - 29 * DAY_MS) / 1000);
  db.close();
}
