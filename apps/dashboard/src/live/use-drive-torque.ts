import { fullScaleNm } from '../components/torque-scale.js';
import type { Quantity } from '../format/quantity.js';
import { useFormat } from '../format/use-format.js';
import { useDriveSelector } from './use-plant.js';

/** Formats a drive's torques, all in one unit and with the same decimals. */
export function useDriveTorque(id: string): { scaleNm: number; torque: (nm: number | null) => Quantity } {
  const format = useFormat();
  const scaleNm = useDriveSelector(id, (drive) => Number(fullScaleNm(drive).toPrecision(2))) ?? 0;
  return { scaleNm, torque: (nm) => format.torque(nm, scaleNm) };
}
