import type { Worded } from '@torquetwin/contracts/message.js';
import type { ReactNode } from 'react';
import { useFormat } from '../format/use-format.js';

/** The sentence of an alarm, a notice or a sensor fault, in the user's units and time zone. */
export function MessageText({ of }: { of: Worded }): ReactNode {
  return useFormat().message(of);
}
