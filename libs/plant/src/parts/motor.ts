import { RAD_PER_S_PER_RPM } from '@torquetwin/mechanics/drive-line.js';
import { z } from 'zod';
import type { ConfigNode } from '../reading/config-node.js';
import { milliseconds, number, quantity, share } from '../reading/values.js';
import { MOTOR_LOAD_SIGNALS } from '../signal-kinds.js';

/** Figures are on the motor's own shaft. */
export interface Motor {
  /** Motor speed over spindle speed. */
  gearRatio: number;
  inertiaKgM2: number | null;
  /** This spindle's part of the motor's torque. */
  share: number;
  efficiency: number;
  ratedTorqueNm: number | null;
  ratedCurrentA: number | null;
  magnetisingCurrentA: number | null;
  baseSpeedRpm: number | null;
  /** Null: chosen by the speed signal that there is. */
  smoothingMs: number | null;
  tolerance: number;
}

export type MotorLoadSignal = (typeof MOTOR_LOAD_SIGNALS)[number];

const current = quantity('current', { above: 0 }).optional();

export const motorSchema = z.strictObject({
  gearRatio: number({ above: 0 }).describe('Motor speed over spindle speed, such as 5.5; 1 for a direct drive.'),
  inertia: quantity('inertia', { above: 0 })
    .optional()
    .describe("The inertia of the rotor and the gears, on the motor's shaft, such as 3500 kg m2."),
  share: share({ above: 0, max: 1 })
    .prefault(1)
    .describe("This spindle's part of the motor's torque: 50 % where one motor drives two."),
  efficiency: share({ above: 0, max: 1 })
    .prefault(1)
    .describe('The part of what the motor signal shows that reaches the spindles.'),
  ratedTorque: quantity('torque', { above: 0 }).optional().describe('The torque at the rated current.'),
  ratedPower: quantity('power', { above: 0 }).optional().describe('With baseSpeed, it stands in for ratedTorque.'),
  ratedCurrent: current.describe('The rated current, for a motorCurrent signal.'),
  magnetisingCurrent: current.describe("The no-load current, when motorCurrent is an AC motor's total current."),
  baseSpeed: quantity('speed', { above: 0 }).optional().describe('The speed over which the field is weakened.'),
  smoothing: milliseconds({ above: 0, max: 2000 })
    .optional()
    .describe('The time over which acceleration is taken. Without it: 20 ms from motorSpeed, 1 s from speed.'),
  tolerance: share({ above: 0, max: 1 })
    .prefault(0.1)
    .describe('How far a torque gauge may be from the estimate before it is flagged.'),
});

export function readMotor(node: ConfigNode): Motor | null {
  if (!node.given) return null;
  const { gearRatio, share, efficiency, tolerance, ...fields } = node.read(motorSchema);
  const { ratedPower, baseSpeed = null, ratedCurrent = null, magnetisingCurrent = null } = fields;
  if (magnetisingCurrent !== null && ratedCurrent !== null && magnetisingCurrent >= ratedCurrent) {
    node.at('magnetisingCurrent').error('It is not under the rated current', 'Check both against the nameplate');
  }
  if (gearRatio === undefined) return null;
  const fromPowerNm = ratedPower && baseSpeed ? (ratedPower * 1000) / (baseSpeed * RAD_PER_S_PER_RPM) : null;
  return {
    gearRatio,
    share,
    efficiency,
    tolerance,
    inertiaKgM2: fields.inertia ?? null,
    ratedTorqueNm: fields.ratedTorque ?? fromPowerNm,
    ratedCurrentA: ratedCurrent,
    magnetisingCurrentA: magnetisingCurrent,
    baseSpeedRpm: baseSpeed,
    smoothingMs: fields.smoothing ?? null,
  };
}

/** What the estimate lacks is an error where the drive has no gauge, and otherwise only turns the comparison off. */
export function checkVirtualSensor(signals: ConfigNode, motor: ConfigNode): void {
  const load = MOTOR_LOAD_SIGNALS.find((name) => signals.at(name).given);
  if (load === undefined) return;
  const hasGauge = signals.at('torque').given;
  const lacks = (node: ConfigNode, what: string, cure: string): void => {
    if (hasGauge) node.warn(`Without ${what}, the torque gauge is not compared with ${load}`, cure);
    else node.error(`Without ${what}, shaft torque cannot be worked out from ${load}`, cure);
  };
  const has = (key: string): boolean => motor.mentions(key, Object.keys(motorSchema.shape));
  if (!signals.at('motorSpeed').given && !signals.at('speed').given) {
    lacks(signals.at(load), 'a speed signal', 'Add signals.motorSpeed');
  }
  if (!motor.given) {
    lacks(signals.at(load), "the motor's figures", 'Add motor with its gearRatio and inertia');
    return;
  }
  if (!has('inertia')) lacks(motor, "the motor's inertia", 'Add motor.inertia, such as 3500 kg m2');
  if (load !== 'motorCurrent') return;
  if (!has('ratedCurrent')) lacks(motor, 'the rated current', 'Add motor.ratedCurrent, such as 1500 A');
  if (!has('ratedTorque') && !(has('ratedPower') && has('baseSpeed'))) {
    lacks(motor, 'the rated torque', 'Add motor.ratedTorque, or motor.ratedPower and motor.baseSpeed');
  }
}
