import { LIMITERS } from '@torquetwin/catalog/lookup.js';
import type { LimiterRating } from '@torquetwin/catalog/ratings.js';
import { parseQuantity } from '@torquetwin/mechanics/units.js';
import { z } from 'zod';
import { section, type ConfigNode } from '../reading/config-node.js';
import { choice, flag, identifier, integer, number, quantity, refuse, scalar } from '../reading/values.js';
import { catalogueModel } from './model.js';

export interface Limiter {
  model: string | null;
  setTorqueNm: number;
  /** The unit's own chart, by rising pressure; empty when none is given. */
  calibration: { pressureMPa: number; torqueNm: number }[];
  /**
   * Limiter torque over joint torque. The set torque and the chart are at the limiter's shaft. For a shared limiter
   * it is the sum over its drives: the ratio that holds while they carry equal torque.
   */
  torqueRatio: number;
  /** The `inputSpeed` signal over the `speed` signal while the limiter grips. */
  speedRatio: number;
  /** A clamp with no shear tube. Its set torque is the torque that it holds. */
  rigid: boolean;
  /** Each torque sample is the peak since the one before. */
  torquePeakHold: boolean;
  /** The rise of oil pressure with oil temperature. */
  temperatureCoefficientMPaPerK: number | null;
  shearTube: ShearTube | null;
  overhaulAfterReleases: number | null;
  /** The drives that share it, each with its own ratio. The first has its signals, alarms and history. */
  sharedBy: { driveId: string; torqueRatio: number }[] | null;
}

export const SHEAR_TUBES = ['L-28', 'L-39', 'L-63'] as const;
export type ShearTube = (typeof SHEAR_TUBES)[number];

const pointSchema = z.strictObject({
  pressure: quantity('pressure', { min: 0 }).describe('The oil pressure, such as 80 MPa.'),
  torque: quantity('torque', { min: 0 }).describe('The release torque at that pressure, such as 480 kNm.'),
});

const pressurePerKelvin = scalar('a pressure for each kelvin, such as 0.2 MPa/K', (written) => {
  const pressure = /^(.+)\/\s*(K|°\s*C|deg\s*C)$/i.exec(written.normalize('NFKC').trim())?.[1];
  if (pressure === undefined) refuse(`"${written}" is not a pressure for each kelvin`, 'Write it like 0.2 MPa/K');
  return parseQuantity(pressure.trim(), 'pressure');
});

const SET_TORQUE = 'The torque at which the limiter is set to release, such as 480 kNm.';
const setTorqueValue = quantity('torque', { above: 0 });

export const limiterSchema = z.strictObject({
  model: catalogueModel('limiter', LIMITERS).optional().describe('A catalogue model, such as SRA450.'),
  setTorque: setTorqueValue.optional().describe(`${SET_TORQUE} Required, unless sharedWith is given.`),
  sharedWith: identifier().optional().describe('The drive whose limiter guards this drive too.'),
  calibration: section(z.array(pointSchema), "Points of the unit's own chart of pressure against release torque."),
  torqueRatio: number({ above: 0 })
    .prefault(1)
    .describe('Limiter torque over joint torque; 1 when both are on one shaft.'),
  speedRatio: number({ above: 0 })
    .prefault(1)
    .describe('The inputSpeed signal over the speed signal while the limiter grips.'),
  rigid: flag().prefault(false).describe('True for a clamp with no shear tube; setTorque is then its holding torque.'),
  torquePeakHold: flag().prefault(false).describe('True when each torque sample is the peak since the one before.'),
  temperatureCoefficient: pressurePerKelvin
    .optional()
    .describe('The rise of oil pressure with oil temperature, such as 0.2 MPa/K.'),
  shearTube: choice(SHEAR_TUBES).optional().describe('The size of the shear tube, which gives its tightening torque.'),
  overhaulAfterReleases: integer({ min: 1 }).optional().describe('The releases after which an overhaul is due.'),
});

const ownSchema = limiterSchema.extend({ setTorque: setTorqueValue.describe(SET_TORQUE) });
const sharedSchema = limiterSchema.pick({ sharedWith: true, torqueRatio: true });

/** Null too for a drive that shares another's limiter, until `shareLimiters` has seen every drive. */
export function readLimiter(node: ConfigNode): Limiter | null {
  if (!node.given) return null;
  if (node.at('sharedWith').given) {
    const cause = 'The drive that sharedWith names describes the limiter';
    node.read(sharedSchema, (key) => (key in limiterSchema.shape ? cause : undefined));
    return null;
  }
  const { model, setTorque, sharedWith, temperatureCoefficient, shearTube, overhaulAfterReleases, ...rest } =
    node.read(ownSchema);
  const calibration = readChart(node.at('calibration'));
  if (setTorque === undefined) return null;
  if (model && !rest.rigid) checkRange(node.at('setTorque'), setTorque, model);
  for (const key of rest.rigid ? ['shearTube', 'overhaulAfterReleases'] : []) {
    if (node.at(key).given) node.at(key).error('A rigid coupling never releases', `Remove ${key}, or rigid`);
  }
  return {
    model: model?.model ?? null,
    setTorqueNm: setTorque,
    ...rest,
    calibration,
    temperatureCoefficientMPaPerK: temperatureCoefficient ?? null,
    shearTube: shearTube ?? null,
    overhaulAfterReleases: overhaulAfterReleases ?? null,
    sharedBy: null,
  };
}

function checkRange(node: ConfigNode, setTorqueNm: number, { model, minReleaseNm, maxReleaseNm }: LimiterRating): void {
  const cure = "Check the model, and give the torque at the limiter's own shaft";
  if (maxReleaseNm !== null && setTorqueNm > maxReleaseNm) {
    node.warn(`The set torque is over ${maxReleaseNm / 1000} kNm, the most that the catalogue gives ${model}`, cure);
  } else if (minReleaseNm !== null && setTorqueNm < minReleaseNm) {
    node.warn(`The set torque is under ${minReleaseNm / 1000} kNm, the least that the catalogue gives ${model}`, cure);
  }
}

/** Only a chart turns a pressure signal into a release torque. */
export function checkPressureSignal(signal: ConfigNode, limiter: ConfigNode): void {
  if (!limiter.given) {
    signal.error(
      'A pressure signal needs a limiter',
      'Add limiter with its setTorque and calibration, or remove the signal',
    );
    return;
  }
  if (limiter.at('sharedWith').given) return;
  const chart = limiter.at('calibration');
  const hasChart = chart.given ? !chart.isEmptyList : limiter.mentions('calibration', Object.keys(limiterSchema.shape));
  if (!hasChart && limiter.isSection()) {
    signal.error(
      "A pressure signal needs the limiter's chart",
      'Add limiter.calibration with at least one point, such as - { pressure: 80 MPa, torque: 480 kNm }',
    );
  }
}

function readChart(node: ConfigNode): Limiter['calibration'] {
  const items = node.items();
  const points = items.flatMap((item) => {
    const { pressure, torque } = item.read(pointSchema);
    if (pressure === undefined || torque === undefined) return [];
    if (pressure > 0 && torque > 0) return [{ item, pressureMPa: pressure, torqueNm: torque }];
    // Every chart starts at the origin, so that point adds nothing.
    if (pressure !== torque || items.length === 1) {
      item.error(
        'A chart point needs a pressure and a torque over 0',
        'Give a point from the working range of the chart',
      );
    }
    return [];
  });
  points.sort((a, b) => a.pressureMPa - b.pressureMPa);
  points.forEach(({ item, pressureMPa, torqueNm }, i) => {
    const lower = points[i - 1];
    if (lower?.pressureMPa === pressureMPa) {
      item.error(`This pressure is on line ${lower.item.line} too`, 'Keep one point for each pressure');
    } else if (lower && torqueNm <= lower.torqueNm) {
      item.warn(
        `The chart does not rise from the point on line ${lower.item.line}`,
        "Compare both with the unit's chart",
      );
    }
  });
  return points.map(({ pressureMPa, torqueNm }) => ({ pressureMPa, torqueNm }));
}
