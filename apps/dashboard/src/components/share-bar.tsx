import type { Priority } from '@torquetwin/contracts/alarm-kinds.js';
import type { ReactNode } from 'react';
import type { Quantity } from '../format/quantity.js';
import { Reading } from './reading.js';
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

/** In a table: the bar, then its figure. An unknown share has no bar. */
export function ShareCell({
  share,
  figure,
  ...bar
}: Omit<Props, 'share'> & { share: number | null; figure: Quantity }): ReactNode {
  return (
    <div className="share-cell">
      {share === null ? <span /> : <ShareBar share={share} {...bar} />}
      <Reading of={figure} />
    </div>
  );
}
