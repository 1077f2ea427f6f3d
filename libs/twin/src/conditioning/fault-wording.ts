import type { SensorFaultKind } from '@torquetwin/contracts/sensor-fault.js';
export function dismissalText(kind: SensorFaultKind, valueNm: number | null): string {
  return `The reading of ${valueNm ?? 0} Nm was a ${kind} of the sensor, not load.`;
}
