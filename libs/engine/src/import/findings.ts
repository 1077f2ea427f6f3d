import type { Release } from '@torquetwin/contracts/limiter.js';
import type { Pass } from '@torquetwin/contracts/pass.js';
import { msg, worded } from '@torquetwin/messages/message.js';
import type { PassTable } from '@torquetwin/storage/pass-table.js';
import type { Tables } from '@torquetwin/storage/tables.js';
import type { ImportBatch } from './import-batch.js';

/** Two recorders' clocks may differ by this much. No limiter is restored that fast. */
const SAME_RELEASE_MS = 30_000;

/** Stores the passes and releases of a recording, less those that the history has already. Gives what was new. */
export function addFindings(
  tables: Tables,
  { driveId, passes, releases }: Omit<ImportBatch, 'blocks'>,
): { passes: number; releases: Release[] } {
  return {
    passes: passes.filter((pass) => addPass(tables.passes, driveId, pass)).length,
    releases: releases.filter((release) => addRelease(tables, driveId, release)),
  };
}

function addPass(table: PassTable, driveId: string, pass: Pass): boolean {
  const endMs = ({ startAt, durationSeconds }: Pass): number => Date.parse(startAt) + durationSeconds * 1000;
  const [latest] = table.list(driveId, { to: endMs(pass) - 1 }, { limit: 1 }).items;
  const isNew = !latest || endMs(latest) <= Date.parse(pass.startAt);
  // A twin puts a pass out again when it learns more of it.
  if (isNew || latest.startAt === pass.startAt) table.put(driveId, pass);
  return isNew;
}

function addRelease({ releases, events }: Tables, driveId: string, release: Release): boolean {
  const atMs = Date.parse(release.at);
  // Withdrawn ones count too: a person's verdict must outlast a second import.
  if (releases.hasAny(driveId, atMs - SAME_RELEASE_MS, atMs + SAME_RELEASE_MS)) return false;
  releases.put(driveId, release);
  const message = msg('import.release', { status: release.status, cause: release.cause });
  const data = { ...release, captureId: release.id, imported: true };
  const kind = release.status === 'confirmed' ? 'released' : 'release-suspected';
  events.add({ atMs, driveId, type: 'release', kind, by: null, ...worded(message), data });
  return true;
}
