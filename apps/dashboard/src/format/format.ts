import type { Message, Worded } from '@torquetwin/contracts/message.js';
import { createRenderer } from '@torquetwin/messages/renderer.js';
import type { Preferences } from '../preferences/preferences.js';
import { catalogue } from './catalogue.js';
import { pressureIn, textOf, torqueIn, torqueUnitFor, type Quantity } from './quantity.js';
import { timeFormatIn, type TimeFormat } from './time.js';
import { PRESSURE_UNITS, TORQUE_UNITS, type ShownUnit } from './units.js';

export interface Format extends TimeFormat {
  /** `fullScaleNm` fixes the unit and the decimals; give the same one for all of a drive's torques. */
  torque: (nm: number | null, fullScaleNm?: number) => Quantity;
  pressure: (mpa: number | null) => Quantity;
  torqueUnit: (fullScaleNm: number) => ShownUnit;
  pressureUnit: ShownUnit;
  /** A sentence of the daemon's. One with no code, or with a code that this page does not know, stays as it came. */
  message: (message: Message | Worded) => string;
  /** The same for a sentence that has a name of its own, such as `explanation` beside `codedExplanation`. */
  coded: (coded: Message | null | undefined, english: string) => string;
}

/** The catalogue's own figure has the digits that suit its sentence, so it stays where it has the wanted unit. */
function figureText(shown: Quantity, own: string): string {
  return own.endsWith(` ${shown.unit}`) ? own.replace(' ', '\u00a0') : textOf(shown);
}

export function createFormat({ timeZone, torqueUnit, pressureUnit }: Omit<Preferences, 'theme'>): Format {
  const time = timeFormatIn(timeZone);
  const message = createRenderer(catalogue, {
    // What is given in Nm stays so: a tightening torque of 35 Nm must not become 0.035 kNm.
    torque: (nm, own) => (own.endsWith(' Nm') ? own : figureText(torqueIn(torqueUnit, nm), own)),
    // A leak of a few hundredths of an MPa a day must keep two digits.
    pressure: (mpa, own) => figureText(pressureIn(pressureUnit, mpa, Math.min(50, 10 * Math.abs(mpa))), own),
    instant: time.dateTime,
  });
  return {
    ...time,
    torque: (nm, fullScaleNm) => torqueIn(torqueUnit, nm, fullScaleNm),
    pressure: (mpa) => pressureIn(pressureUnit, mpa),
    torqueUnit(fullScaleNm) {
      const name = torqueUnitFor(torqueUnit, fullScaleNm);
      return { name, size: TORQUE_UNITS[name] };
    },
    pressureUnit: { name: pressureUnit, size: PRESSURE_UNITS[pressureUnit] },
    message,
    coded: (coded, english) => (coded ? message({ ...coded, message: english }) : english),
  };
}
