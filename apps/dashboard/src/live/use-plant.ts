import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import { useMemo, useSyncExternalStore } from 'react';
import { useStore } from '../state/store.js';
import { connection } from './connection.js';
import { plant, type DriveEntry } from './plant-store.js';

const NONE: DriveEntry[] = [];

export function useIsLive(): boolean {
  return useStore(connection) === 'live';
}

export function useDriveEntries(): DriveEntry[] {
  return useStore(plant.entries) ?? NONE;
}

/** Renders up to five times a second: call it in the smallest component that shows the values. */
export function useDrive(id: string): DriveState | null {
  return useStore(plant.drive(id));
}

/** Some plain data picked from a drive. It renders only when that changes. */
export function useDriveSelector<Facts>(id: string, pick: (drive: DriveState) => Facts): Facts | null {
  const store = plant.drive(id);
  const text = useSyncExternalStore(store.subscribe, () => {
    const drive = store.get();
    return JSON.stringify((drive && pick(drive)) ?? null);
  });
  return useMemo(() => JSON.parse(text) as Facts | null, [text]);
}

export function useAlarms(): Alarm[] {
  return useStore(plant.alarms);
}

export function useDriveAlarms(id: string): Alarm[] {
  return useStore(plant.alarmsOf(id));
}
