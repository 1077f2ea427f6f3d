import type { Message } from '@torquetwin/contracts/message.js';
import type { SensorFault } from '@torquetwin/contracts/sensor-fault.js';
import { msg } from '@torquetwin/messages/message.js';

/** What happened, what was done with the samples, and what to look at. */
export function describeFault(fault: Pick<SensorFault, 'signal' | 'kind' | 'value' | 'count'>): Message {
  const { signal, kind, value, count } = fault;
  if (signal === 'pressure') return msg('fault.lone-pressure', { pressureMPa: value, count });
  if (signal !== 'torque') return msg('fault.lone-reading', { signal, value, count });
  return msg(`fault.${kind}`, { torqueNm: value, count, advice: msg('fault.advice', { kind }) });
}
