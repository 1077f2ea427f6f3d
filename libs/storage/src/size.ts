import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { StorageSize } from '@torquetwin/contracts/storage.js';
import type { Database } from './database.js';

/** Pruning leaves this much of the disk, which is more than `storage-low` asks for. */
const SPARED_BYTES = 500e6;

/** The bytes that hold data, and those of the file that are free to be used again. */
export function fileSize(db: Database): { usedBytes: number; reusableBytes: number } {
  const read = (name: string): number => db.pragma(name, { simple: true }) as number;
  const pageBytes = read('page_size');
  const reusableBytes = read('freelist_count') * pageBytes;
  return { usedBytes: read('page_count') * pageBytes - reusableBytes, reusableBytes };
}

export function freeBytes(folder: string): number | null {
  try {
    const { bavail, bsize } = statfsSync(folder);
    return bavail * bsize;
  } catch {
    return null;
  }
}

/** `maxBytes` is the plant file's limit, or less where the disk has less room. */
export function storageSize(db: Database, limitBytes: number): StorageSize {
  const { usedBytes, reusableBytes } = fileSize(db);
  const free = freeBytes(dirname(db.name));
  // The file never shrinks, so on a disk that is short of space the aim is to stop its growth.
  const roomBytes = usedBytes + reusableBytes + Math.max(-10e6, (free ?? Infinity) - SPARED_BYTES);
  return { usedBytes, freeBytes: free, maxBytes: Math.max(0, Math.min(limitBytes, roomBytes)) };
}
