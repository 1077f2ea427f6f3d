import type { SensorFaultKind } from '@torquetwin/contracts/sensor-fault.js';
import type { SignalName } from '@torquetwin/plant/signal-kinds.js';

/** Samples that a detector has found to be wrong, from the stamp of the first to the end of the last. */
export interface FaultSpan {
  signal: SignalName;
  kind: SensorFaultKind;
  fromMs: number;
  toMs: number;
  /** The reading farthest from zero. */
  value: number;
}
