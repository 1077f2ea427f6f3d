import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { ReactNode } from 'react';
import { inUserUnits, inUserZone } from '../format/sentence.js';
import { useFormat } from '../format/use-format.js';

export function AlarmMessage({ alarm }: { alarm: Alarm }): ReactNode {
  const format = useFormat();
  return inUserUnits(inUserZone(alarm.message, format), format);
}
