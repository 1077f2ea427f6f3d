import type { ChartPoint } from '@torquetwin/mechanics/joint-figures.js';
import { ARRANGEMENTS } from '@torquetwin/mechanics/shaft-loads.js';
import { identifyUnit, parseNumber, parseQuantity, type Dimension } from '@torquetwin/mechanics/units.js';
import { ratingsShape } from '@torquetwin/plant/parts/joint-ratings.js';
import { catalogueModel } from '@torquetwin/plant/parts/model.js';
import { choice, hours, integer, number, quantity, refuse, scalar, text } from '@torquetwin/plant/reading/values.js';
import { z } from 'zod';
import { JOINTS, LIMITERS } from '../lookup.js';
import type { SizeOption } from './size-options.js';

/** Speeds, angles and lives have one usual unit, which may be left out. */
function orBare(unit: string, value: z.ZodType<number>): z.ZodType<number> {
  return z.preprocess(
    (written) => (/^[-+\d.,\s]+$/.test(String(written)) ? `${String(written)} ${unit}` : written),
    value,
  );
}

// The upper bounds are far beyond any drive. They keep every result finite.
const torque = quantity('torque', { above: 0, max: 1e12 });
const speed = orBare('rpm', quantity('speed', { min: 0.001, max: 1e6 }));
const angle = orBare('deg', quantity('angle', { min: 0, below: 90 }));
const component = orBare('deg', quantity('angle', { above: -90, below: 90 }));
const length = quantity('length', { min: 0.1, max: 1e6 });
const lengthOrNone = quantity('length', { min: 0, max: 1e6 });
const factor = number({ above: 0, max: 100 });

type Parts = Partial<Record<Dimension | 'number', number>>;

/** Reads quantities that are told apart by their units, so that their order does not matter. */
function readParts(written: string, allowed: readonly (keyof Parts)[], example: string): Parts {
  const parts: Parts = {};
  const cure = `Write it like "${example}"`;
  // A comma between two digits belongs to a number.
  for (const part of written.split(/;|(?<!\d),|,(?!\d)/).filter((each) => each.trim())) {
    const spelling = part.replace(/^[-+\d.,\s]+/, '');
    const dimension = spelling === '' ? 'number' : identifyUnit(spelling)?.dimension;
    if (dimension === undefined || !allowed.includes(dimension) || dimension in parts) {
      refuse(`"${part.trim()}" has no place in "${written}"`, cure);
    }
    const value = dimension === 'number' ? parseNumber(part) : parseQuantity(part, dimension);
    if (value < 0 || value >= (dimension === 'angle' ? 90 : 1e12)) refuse(`"${part.trim()}" is out of range`, cure);
    parts[dimension] = value;
  }
  return parts;
}

const CASE_EXAMPLE = '60 %; 120 kNm; 40 rpm; 2.5 deg';
const CHART_EXAMPLE = '3 deg; 2000 rpm; 250 Nm; 11';

const dutyCase = scalar('a case of the duty cycle', (written) => {
  const parts = readParts(written, ['share', 'torque', 'speed', 'angle'], CASE_EXAMPLE);
  if (!parts.share || parts.torque === undefined) {
    refuse(`"${written}" needs a share of the time and a torque`, `Write it like "${CASE_EXAMPLE}"`);
  }
  return { share: parts.share, torqueNm: parts.torque, speedRpm: parts.speed, angleDeg: parts.angle };
});

const lifeChart = scalar('a reading of the life chart', (written): ChartPoint => {
  const parts = readParts(written, ['angle', 'speed', 'torque', 'number'], CHART_EXAMPLE);
  if (!parts.angle || !parts.speed || !parts.torque || !parts.number) {
    refuse(
      `"${written}" needs an angle, a speed, a torque and the value, all over 0`,
      `Write it like "${CHART_EXAMPLE}"`,
    );
  }
  return { angleDeg: parts.angle, speedRpm: parts.speed, torqueNm: parts.torque, value: parts.number };
});

const shape = {
  torque,
  peakTorque: torque,
  speed,
  angle,
  horizontalAngle: component,
  verticalAngle: component,
  life: orBare('h', hours({ above: 0 })),
  safetyFactor: number({ min: 1, max: 100 }),
  case: z.preprocess((cases) => [cases].flat(), z.array(dutyCase).max(100)),
  power: quantity('power', { above: 0, max: 1e6 }),
  motorSpeed: speed,
  ratio: number({ min: 1e-6, max: 1000 }),
  loadFactor: factor,
  peakLoadFactor: factor,
  spindles: integer({ min: 1, max: 1000 }),
  model: catalogueModel('joint', JOINTS),
  series: text(),
  limiter: catalogueModel('limiter', LIMITERS),
  setTorque: torque,
  outputAngle: angle,
  arrangement: choice(ARRANGEMENTS),
  length,
  outerDiameter: length,
  innerDiameter: lengthOrNone,
  closedLength: length,
  stroke: lengthOrNone,
  splineDiameter: length,
  inputSpan: length,
  inputOverhang: lengthOrNone,
  outputSpan: length,
  outputOverhang: lengthOrNone,
  lifeChart,
  ...ratingsShape,
} satisfies Record<SizeOption, z.ZodType>;

/** Reads each option by itself, into the program's units. */
export const sizeValuesSchema = z.object(shape).partial();
export type SizeValues = z.output<typeof sizeValuesSchema>;
