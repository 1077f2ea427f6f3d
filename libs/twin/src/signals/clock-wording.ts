import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';
import type { ClockFinding } from './admission.js';

/** `offsetMs` is the time that must be added to a stamp. */
export function describeClock(signal: string, finding: ClockFinding | 'lagging', offsetMs: number): Message {
  if (finding !== 'reanchored' && finding !== 'lagging') return msg(`clock.${finding}`, { signal });
  const direction = offsetMs > 0 ? 'behind' : 'ahead';
  return msg(`clock.${finding}`, { signal, offsetSeconds: Math.abs(offsetMs) / 1000, direction });
}
