import type { Pump } from './pumping.js';

export type Sensor = 'torque' | 'pressure' | 'speed';
export type Link = 'modbus' | 'mqtt';

/** `forSeconds` is Infinity for a fault that stays. */
export type TorqueGaugeFault =
  /** One sample is corrupt. */
  | { type: 'spike'; readsNm: number }
  /** The telemetry is lost, and its receiver puts out zero or an end of its range. */
  | { type: 'dropout'; readsNm: number; forSeconds: number }
  | { type: 'clipping'; rangeNm: number; forSeconds: number }
  /** A resistor is switched across the bridge, to check the calibration. */
  | { type: 'shunt'; addsNm: number; forSeconds: number }
  | { type: 'zero-drift'; byNm: number; overSeconds: number }
  | { type: 'hum'; amplitudeNm: number; hz: number; forSeconds: number }
  /** The bridge senses the spindle's bending too, once a turn. */
  | { type: 'crosstalk'; amplitudeNm: number; forSeconds: number };

/** What happens to one drive. Events are plain data, so that a script can be written down as well as generated. */
export type ScriptEvent = { atSeconds: number } & (
  | { type: 'speed'; rpm: number; rampSeconds: number }
  /** Stock enters the rolls. The shorter the rise, the harder the line rings. */
  | { type: 'bite'; torqueNm: number; riseSeconds: number; opensBacklash?: boolean }
  /** Stock leaves the rolls, or they are opened. */
  | { type: 'tail-out'; fallSeconds: number }
  /** Stock folds up in the gap, and resists with this torque until the tail-out. */
  | { type: 'cobble'; torqueNm: number; riseSeconds: number }
  | { type: 'restoration'; pump: Pump }
  /** A pump is coupled to a limiter that holds pressure. */
  | { type: 'top-up' }
  /** What is rolled from now on. */
  | { type: 'product'; name: string }
  | { type: 'leak'; mPaPerSecond: number }
  /** The shear tube breaks, although the sleeve has not slipped. */
  | { type: 'tube-failure' }
  | { type: 'seizure' }
  | { type: 'backlash'; toDeg: number; overSeconds: number }
  /** The spindle's stiffness falls to a share of that of a new one. */
  | { type: 'crack'; stiffnessShare: number; overSeconds: number }
  | { type: 'sensor-failure'; sensor: Sensor; reads: 'frozen' | 'zero'; forSeconds: number }
  | { type: 'link-loss'; link: Link; forSeconds: number }
  /** The gateway stores the fast signals for a time, and sends them `delaySeconds` after new ones flow again. */
  | { type: 'gateway-backlog'; forSeconds: number; delaySeconds: number }
  | { type: 'bad-pressure-reading'; readsMPa: number }
  | { type: 'slow-pressure'; updateSeconds: number; lagSeconds: number }
  | TorqueGaugeFault
);

/** Events in order of time. It is read as time passes, so it may be endless. */
export type Script = Iterable<ScriptEvent>;
