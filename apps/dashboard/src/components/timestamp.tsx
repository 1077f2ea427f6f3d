import type { ReactNode } from 'react';
import { useTimestamp } from '../format/use-format.js';

/** An instant in the user's time zone, with its date unless it is today. */
export function Timestamp({ at }: { at: string | number }): ReactNode {
  return <time dateTime={new Date(at).toISOString()}>{useTimestamp(at)}</time>;
}
