import type { SignalState } from '@torquetwin/contracts/signal.js';
import type { ReactNode } from 'react';
import type { Quantity } from '../format/quantity.js';
import './reading.css';

/** A number with its unit. One that is not current is struck through. */
export function Reading({ of, quality = 'good' }: { of: Quantity; quality?: SignalState['quality'] }): ReactNode {
  return (
    <span className="reading" data-quality={quality}>
      <span className="reading-digits" data-known={/\d/.test(of.digits)}>
        {of.digits}
      </span>
      <span className="reading-unit">{`\u00a0${of.unit}`}</span>
    </span>
  );
}

export type Content = ReactNode | Quantity;

/** Lets a figure or a table's cell be given as a plain quantity. */
export function render(content: Content): ReactNode {
  return typeof content === 'object' && content !== null && 'digits' in content ? <Reading of={content} /> : content;
}
