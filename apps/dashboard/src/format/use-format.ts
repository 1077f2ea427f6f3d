import { useSyncExternalStore } from 'react';
import { daemonTimeMs } from '../live/connection.js';
import { preferences, type Preferences } from '../preferences/preferences.js';
import { useStore } from '../state/store.js';
import { pressureIn, torqueIn, torqueUnitFor, type Quantity } from './quantity.js';
import { timeFormatIn, type TimeFormat } from './time.js';
import { PRESSURE_UNITS, TORQUE_UNITS, type ShownUnit } from './units.js';

export interface Format extends Omit<TimeFormat, 'moment'> {
  /** `fullScaleNm` fixes the unit and the decimals; give the same one for all of a drive's torques. */
  torque: (nm: number | null, fullScaleNm?: number) => Quantity;
  pressure: (mpa: number | null) => Quantity;
  torqueUnit: (fullScaleNm: number) => ShownUnit;
  pressureUnit: ShownUnit;
}

/** An Intl.DateTimeFormat is slow to make, so all components share one. */
const formats = new WeakMap<Preferences, Format & TimeFormat>();

function useAllFormats(): Format & TimeFormat {
  const chosen = useStore(preferences);
  const format = formats.get(chosen) ?? {
    ...timeFormatIn(chosen.timeZone),
    torque: (nm, fullScaleNm) => torqueIn(chosen.torqueUnit, nm, fullScaleNm),
    pressure: (mpa) => pressureIn(chosen.pressureUnit, mpa),
    torqueUnit(fullScaleNm) {
      const name = torqueUnitFor(chosen.torqueUnit, fullScaleNm);
      return { name, size: TORQUE_UNITS[name] };
    },
    pressureUnit: { name: chosen.pressureUnit, size: PRESSURE_UNITS[chosen.pressureUnit] },
  };
  formats.set(chosen, format);
  return format;
}

/** Formats in the user's units and time zone. */
export function useFormat(): Format {
  return useAllFormats();
}

/** An instant as text, which gains its date once its day is over. */
export function useTimestamp(at: string | number): string {
  const format = useAllFormats();
  return useSyncExternalStore(everyMinute, () => format.moment(at, daemonTimeMs.get() ?? Date.now()));
}

function everyMinute(listener: () => void): () => void {
  const timer = setInterval(listener, 60_000);
  return () => clearInterval(timer);
}
