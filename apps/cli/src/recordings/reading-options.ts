import { InputError } from '@torquetwin/contracts/input-error.js';
import { parseQuantity } from '@torquetwin/mechanics/units.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import { SIGNAL_NAMES, type SignalName } from '@torquetwin/plant/signal-kinds.js';
import type { RecordingOptions } from '@torquetwin/recordings/reading/options.js';
import type { ReadingFlags } from './reading-flags.js';

const [MIN_RATE_HZ, MAX_RATE_HZ] = [1e-4, 2e5];

export function readingOptions(flags: ReadingFlags, drive: Drive): RecordingOptions {
  const { torque, pressure, speed, time, start, zone, dateOrder, encoding, sheet } = flags;
  return {
    columns: { torque, pressure, speed, time, ...bySignal('--signal', flags.signal) },
    units: {
      torque: flags.torqueUnit,
      pressure: flags.pressureUnit,
      speed: flags.speedUnit,
      time: flags.timeUnit,
      ...bySignal('--unit', flags.unit),
    },
    rateHz: flags.rate === undefined ? undefined : readRateHz(flags.rate),
    decimalMark: flags.decimal && (flags.decimal === 'comma' ? ',' : '.'),
    estimatesTorque: drive.motor !== null,
    ...{ start, zone, dateOrder, encoding, sheet },
  };
}

/** A bare number on the command line is in the unit that the flag's help names. */
export function withUnit(text: string, unit: string): string {
  return /^[\d.,\s+-]+(e[+-]?\d+)?$/i.test(text) ? `${text} ${unit}` : text;
}

function readRateHz(text: string): number {
  try {
    const rateHz = parseQuantity(withUnit(text, 'Hz'), 'frequency');
    if (rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ) return rateHz;
    throw new InputError(`"${text}" is not from ${MIN_RATE_HZ} to ${MAX_RATE_HZ} Hz. Give the rows of one second.`);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--rate: ${error.message}`) : error;
  }
}

function bySignal(flag: string, pairs: string[] = []): Partial<Record<SignalName, string>> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, value] = /^([^=]*)=(.+)$/.exec(pair) ?? [];
      const signal = SIGNAL_NAMES.find((known) => known.toLowerCase() === name?.toLowerCase());
      if (signal && value) return [signal, value];
      throw new InputError(
        `${flag} ${pair}: write a signal, =, and a value. The signals are ${SIGNAL_NAMES.join(', ')}.`,
      );
    }),
  );
}
