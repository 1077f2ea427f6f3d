import type { Priority } from '@torquetwin/contracts/alarm-kinds.js';
import type { ReactNode } from 'react';
import { percentAlong } from './torque-scale.js';
import './share-bar.css';

interface Props {
  /** From 0 to 1. */
  share: number;
  mark?: number | null;
  tone?: Priority | undefined;
}

/** How much of a whole is used. It repeats a figure beside it, so it is not spoken. */
export function ShareBar({ share, mark = null, tone }: Props): ReactNode {
  return (
    <span className="share-bar" data-priority={tone} aria-hidden>
      <span style={{ width: percentAlong(share, 1) }} />
      {mark !== null && <i style={{ left: percentAlong(mark, 1) }} />}
    </span>
  );
}
