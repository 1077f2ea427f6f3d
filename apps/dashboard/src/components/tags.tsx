import type { SignalState } from '@torquetwin/contracts/signal.js';
import type { ReactNode } from 'react';
import { Timestamp } from './timestamp.js';

/** Marks a torque, or a figure that rests on one, that no gauge measured. */
export function EstimatedTag(): ReactNode {
  return (
    <span className="tag tag-plain" title="Worked out from the motor’s signals, not measured on the shaft">
      Estimated
    </span>
  );
}

/** Marks a forecast that rests on too little to plan on. */
export function ProvisionalTag({ reason }: { reason: string }): ReactNode {
  return (
    <span className="tag tag-doubt" title={reason}>
      Provisional
    </span>
  );
}

/** Says in words that a signal cannot be trusted. A good signal gets nothing. */
export function QualityTag({ signal }: { signal: SignalState }): ReactNode {
  if (signal.quality === 'good') return null;
  const word = signal.quality === 'bad' ? 'Bad signal' : signal.at === null ? 'No data yet' : 'Stale';
  return (
    <span className="tag tag-doubt">
      {word}
      {signal.at !== null && (
        <>
          {' since '}
          <Timestamp at={signal.at} />
        </>
      )}
    </span>
  );
}
