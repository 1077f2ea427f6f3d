import type { ReleaseDetail } from '@torquetwin/contracts/limiter.js';
import type { List } from '@torquetwin/contracts/list.js';
import type { MaintenanceRecord } from '@torquetwin/contracts/maintenance.js';
import type { RestorationGuide } from '@torquetwin/contracts/restoration.js';
import { drivePath, releasePath, request, RequestError, withParams } from '../../api/request.js';
import { plant } from '../../live/plant-store.js';

/** All that is known of one release. */
export interface ReleaseData {
  release: ReleaseDetail;
  /** Null when the drive no longer has a limiter that releases. */
  guide: RestorationGuide | null;
  /** Its restoration records, superseded ones too. */
  records: MaintenanceRecord[];
}

/** A shared limiter's restoration may be recorded on any of its drives. */
export async function loadRestorations({ id, at, driveId }: ReleaseDetail): Promise<MaintenanceRecord[]> {
  const driveIds = plant.drive(driveId).get()?.limiter?.sharedBy ?? [driveId];
  const lists = await Promise.all(
    driveIds.map((each) =>
      request<List<MaintenanceRecord>>(
        'GET',
        withParams(drivePath(each, '/maintenance'), { type: 'restoration', from: at, limit: 10_000 }),
      ),
    ),
  );
  return lists.flatMap(({ items }) => items).filter(({ releaseId }) => releaseId === id);
}

export function currentRecord(records: MaintenanceRecord[]): MaintenanceRecord | null {
  return records.find(({ supersededBy }) => supersededBy === null) ?? null;
}

export async function loadReleaseData(driveId: string, releaseId: string): Promise<ReleaseData> {
  const [release, guide] = await Promise.all([
    request<ReleaseDetail>('GET', releasePath(driveId, releaseId)).catch((failure: unknown) => {
      throw isAbsent(failure) ? new RequestError('This drive has no such release.', 404) : failure;
    }),
    request<RestorationGuide>('GET', drivePath(driveId, '/restoration')).catch((failure: unknown) => {
      if (isAbsent(failure)) return null;
      throw failure;
    }),
  ]);
  return { release, guide, records: await loadRestorations(release) };
}

function isAbsent(failure: unknown): boolean {
  return failure instanceof RequestError && failure.status === 404;
}
