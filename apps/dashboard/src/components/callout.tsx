import type { Priority } from '@torquetwin/contracts/alarm-kinds.js';
import type { ReactNode } from 'react';
import './callout.css';

interface Props {
  title: string;
  /** `doubt` is for figures that are less than they seem. With none it is grey. */
  tone?: Priority | 'doubt';
  children?: ReactNode;
}

/** What must be read before the figures around it. */
export function Callout({ title, tone, children }: Props): ReactNode {
  return (
    <div className="callout" role="note" data-priority={tone}>
      <svg viewBox="0 0 24 24" aria-hidden>
        {tone ? (
          <path d="M12 3 22.5 21h-21zM12 10v5m0 2.5v1" />
        ) : (
          <path d="M12 2.5a9.5 9.5 0 1 0 .01 0zM12 11v6m0-10v1.2" />
        )}
      </svg>
      <div>
        <strong>{title}</strong> {children}
      </div>
    </div>
  );
}

/** What a figure rests on, or what to bear in mind. */
export function Remarks({ of }: { of: string[] }): ReactNode {
  return (
    <ul className="remarks">
      {of.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}
