import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Drive, Plant } from '@torquetwin/plant/plant.js';
import { inFlags } from '@torquetwin/recordings/in-flags.js';
import { loadPlant, parsePlant, PlantError } from '@torquetwin/sources/plant-file.js';
import { withUnit } from './reading-options.js';

export interface DriveFlags {
  config?: string;
  drive?: string;
  joint?: string;
  angle?: string;
  rpm?: string;
  fatigueLimit?: string;
  maxTorque?: string;
  bearingRating?: string;
  setTorque?: string;
  setPressure?: string;
}

export function plantDrive(config: string, id: string | undefined): { plant: Plant; drive: Drive } {
  const { plant } = loadPlant(config, { needsSignals: false });
  const { drives } = plant;
  const drive = id === undefined && drives.length === 1 ? drives[0] : drives.find((other) => other.id === id);
  if (drive) return { plant, drive };
  const cause = id === undefined ? 'has several drives' : `has no drive "${id}"`;
  throw new InputError(`${config} ${cause}. Give --drive one of ${drives.map((other) => other.id).join(', ')}.`);
}

/** The drive of a plant file, or one that is made of the flags and checked as a plant file would be. */
export function chooseDrive(flags: DriveFlags): Drive {
  const { config, joint: model, angle, rpm, fatigueLimit, maxTorque, bearingRating, setTorque, setPressure } = flags;
  const figures = [model, angle, rpm, fatigueLimit, maxTorque, bearingRating, setTorque, setPressure];
  if (config !== undefined) {
    if (figures.every((figure) => figure === undefined)) return plantDrive(config, flags.drive).drive;
    throw new InputError("The plant file describes the drive. Leave out --config, or the joint's and limiter's flags.");
  }
  if (flags.drive !== undefined) throw new InputError('--drive names a drive of a plant file. Add --config FILE.');
  if (setPressure !== undefined && setTorque === undefined) {
    throw new InputError('--set-pressure is the pressure that gives the set torque. Add --set-torque.');
  }
  const calibration = setPressure === undefined ? undefined : [{ pressure: setPressure, torque: setTorque }];
  const drive = {
    id: 'recording',
    joint: {
      ...{ model, fatigueLimit, maxTorque, bearingRating },
      angle: angle && withUnit(angle, 'deg'),
      speed: rpm && withUnit(rpm, 'rpm'),
    },
    limiter: setTorque === undefined ? undefined : { setTorque, calibration },
  };
  try {
    return parsePlant(JSON.stringify({ drives: [drive] }), 'flags', { env: {}, needsSignals: false }).plant.drives[0]!;
  } catch (error) {
    if (!(error instanceof PlantError)) throw error;
    const lines = error.errors.map(({ key, cause, cure }) => {
      const flag = key?.endsWith('].torque') ? '--set-torque' : /--[a-z-]+/.exec(inFlags(key ?? ''))?.[0];
      return `${flag ?? 'The drive'}: ${inFlags(`${cause} ${cure}`)}`;
    });
    throw new InputError([...new Set(lines)].join('\n'));
  }
}
