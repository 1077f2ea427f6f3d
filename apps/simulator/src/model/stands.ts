import type { FatigueSettings } from '@torquetwin/plant/plant.js';
import type { DriveSpec } from './simulated-drive.js';

/** What a plant file says of a stand's drives beyond their physics. */
export interface StandParts {
  limiterModel: string;
  joint: {
    model: string;
    angleDeg: number;
    lengthMm: number;
    tubeMm: { outer: number; inner: number };
    miner: FatigueSettings['miner'];
  };
}

export interface Stand {
  spec: Omit<DriveSpec, 'id'>;
  parts: StandParts;
}

/**
 * As shares of the rolling torque, from three records of a reversing pilot mill. There the gauge reads 3.3 % at a
 * standstill, and 2 to 4 % more or less by the direction of turning. It then scatters by 0.3 to 0.8 %, noise included.
 */
export const IDLE_SHARES = { friction: 0.03, zeroError: 0.03, ripple: 0.004 };

export const ROLLING_NM = { roughing: 305e3, finishing: 215e3 };

function idling(rollingNm: number, inertiaKgm2: number): Pick<DriveSpec, 'roll' | 'zeroErrorNm' | 'rippleNm'> {
  const { friction, zeroError, ripple } = IDLE_SHARES;
  return {
    roll: { inertiaKgm2, frictionNm: friction * rollingNm },
    zeroErrorNm: zeroError * rollingNm,
    rippleNm: ripple * rollingNm,
  };
}

const SENSORS = { hasGauge: true, skidMarks: 0.05, noise: { torqueNm: 700, pressureMPa: 0.03, speedRpm: 0.05 } };

/** The joints and limiters are catalogue sizes. Motors, rolls and stiffnesses are invented, at a size to suit them. */
export const STANDS: Record<'roughing' | 'finishing', Stand> = {
  roughing: {
    spec: {
      ...SENSORS,
      startRpm: 30,
      motor: { inertiaKgm2: 3000, maxTorqueNm: 110e3, speedLoopRadPerS: 8 },
      gearRatio: 8,
      limiter: { setTorqueNm: 660e3, setPressureMPa: 88 },
      spindle: { stiffnessNmPerRad: 20e6, dampingRatio: 0.04, backlashDeg: 0.2 },
      ...idling(ROLLING_NM.roughing, 4500),
    },
    parts: {
      limiterModel: 'SRA500',
      joint: { model: 'S500', angleDeg: 2.2, lengthMm: 4600, tubeMm: { outer: 400, inner: 310 }, miner: 'haibach' },
    },
  },
  finishing: {
    spec: {
      ...SENSORS,
      startRpm: 45,
      motor: { inertiaKgm2: 3500, maxTorqueNm: 110e3, speedLoopRadPerS: 8 },
      gearRatio: 5.5,
      limiter: { setTorqueNm: 480e3, setPressureMPa: 80 },
      spindle: { stiffnessNmPerRad: 13.7e6, dampingRatio: 0.04, backlashDeg: 0.2 },
      ...idling(ROLLING_NM.finishing, 1800),
    },
    parts: {
      limiterModel: 'SRA450',
      joint: { model: 'S450', angleDeg: 2.5, lengthMm: 4200, tubeMm: { outer: 355, inner: 285 }, miner: 'elementary' },
    },
  },
};
