import type { SignalState } from '@torquetwin/contracts/signal.js';
import type { ReactNode } from 'react';
import { Timestamp } from './timestamp.js';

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
