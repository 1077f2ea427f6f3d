import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { Fleet, FleetAlarm } from '@torquetwin/contracts/fleet.js';
import { Store, useStore } from '../state/store.js';

/** Null unless the page is served by a fleet view. */
export const fleet = new Store<Fleet | null>(null);
/** Apart from `fleet`, so that the whole page is not drawn again when one daemon changes. */
const isFleetView = new Store(false);

export function setFleet(update: Fleet | null): void {
  fleet.set(update);
  isFleetView.set(update !== null);
}

export function useIsFleetView(): boolean {
  return useStore(isFleetView);
}

export function isFleetAlarm(alarm: Alarm): alarm is FleetAlarm {
  return 'daemon' in alarm;
}
