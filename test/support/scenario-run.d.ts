import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { Release } from '@torquetwin/contracts/limiter.js';
import type { Pass } from '@torquetwin/contracts/pass.js';
import type { SensorFault } from '@torquetwin/contracts/sensor-fault.js';
import type { SimulatedDrive } from '../../apps/simulator/src/model/simulated-drive.js';
import type { Scenario } from '../../apps/simulator/src/scenario/scenario.js';
import type { DescribedDrive } from '../../apps/simulator/src/network/plant-sections.js';

interface Link {
  pollMs?: number;
  blockMs?: number;
  lagMs?: number;
}

interface Span {
  startSeconds: number;
  endSeconds: number;
}

interface Run {
  /** Each with its last message. */
  alarms: { kind: string; raisedSeconds: number; clearedSeconds: number | null; message: string; late: boolean }[];
  releases: (Release & { atSeconds: number })[];
  passes: (Pass & Span)[];
  sensorFaults: (SensorFault & Span)[];
  /** Each change of the twin's state, with the true pressure at that time. */
  limiterStates: { state: string; oilMPa: number }[];
  trueReleases: number[];
  state: DriveState;
}

export function runDrive(described: DescribedDrive, mill: SimulatedDrive, seconds: number, link?: Link): Run;

/** A pass that the scenario's end cuts short ends at Infinity. */
export function runScenario(scenario: Scenario, link?: Link): Run & { truePasses: Span[] };
