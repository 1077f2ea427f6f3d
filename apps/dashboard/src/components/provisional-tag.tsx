import type { ReactNode } from 'react';

/** Marks a forecast that rests on too little to plan on. */
export function ProvisionalTag({ reason }: { reason: string }): ReactNode {
  return (
    <span className="tag tag-doubt" title={reason}>
      Provisional
    </span>
  );
}
