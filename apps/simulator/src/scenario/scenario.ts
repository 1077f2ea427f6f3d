import type { Pump } from '../model/pumping.js';
import type { ScriptEvent } from '../model/script.js';
import type { DescribedDrive } from '../network/plant-sections.js';

/** The stand's ordinary work. */
export interface Rolling {
  /** The passes come in turn, over and over. */
  schedule: { torqueNm: number; lengthSeconds: number }[];
  /** Torque, length and pause vary by up to this share either way. */
  spread: number;
  riseSeconds: number;
  fallSeconds: number;
  pauseSeconds: number;
  reversing: boolean;
  opensBacklash: boolean;
  products: string[];
}

/** It waits for its place in the rolling, and changes that. */
export type Interruption = { atSeconds: number } & (
  | { type: 'cold-slab'; torqueNm: number; riseSeconds: number }
  | { type: 'cobble'; torqueNm: number; riseSeconds: number; downSeconds: number; pump: Pump }
  | { type: 'tube-failure'; downSeconds: number; pump: Pump }
  | { type: 'restoration'; downSeconds: number; pump: Pump }
  | { type: 'stop' | 'top-up'; downSeconds: number }
  | { type: 'shunt-check'; downSeconds: number; addsNm: number; forSeconds: number }
);

/** It comes on time, and the stand rolls on. */
export type Fault = Exclude<
  ScriptEvent,
  { type: 'speed' | 'bite' | 'tail-out' | 'product' | 'shunt' | Interruption['type'] }
>;

export interface Scenario {
  description: string | null;
  seed: number;
  durationSeconds: number;
  /** The spacing of a recording's rows. */
  recordEveryMs: number;
  drive: DescribedDrive;
  rolling: Rolling;
  /** Both in order of time. */
  interruptions: Interruption[];
  faults: Fault[];
}
