import type { MaintenanceType } from './maintenance.js';

/** The options of `torquetwin simulate`, which the command hands to the simulator's process as JSON. */
export interface SimulateOptions {
  scenario?: string | undefined;
  list?: boolean;
  csv?: string;
  plant?: string;
  seed?: number;
  durationSeconds?: number | undefined;
  modbusPort?: number;
  mqttPort?: number;
  dashboardPort?: number;
}

/** What the simulator's process tells the demo that started it. It is no public contract. */
export type SimulatorMessage =
  /** The `sources` and `drives` of a plant file that watches the mill. */
  | { type: 'ready'; sections: string }
  /** Each answers one `PastRequest`, oldest first. An empty list is the end. */
  | { type: 'past'; steps: PastStep[] };

export interface PastRequest {
  /** Where the past ends. */
  nowMs: number;
}

/** Evenly spaced values in Nm, MPa or rpm. */
export interface PastSeries {
  driveId: string;
  signal: string;
  periodMs: number;
  values: Float64Array;
}

export type PastStep = { atMs: number } & (
  | { type: 'shift-sample'; lengthMs: number; series: PastSeries[]; product: string }
  /** Slow values, for the time between two shift samples. */
  | { type: 'log'; series: PastSeries[] }
  | { type: 'acknowledgement'; by: string }
  | { type: 'record'; driveId: string; by: string; record: PastRecord }
);

export interface PastRecord {
  type: MaintenanceType;
  note: string;
  pressureMPa?: number;
  serial?: string;
  shearTube?: string;
}
