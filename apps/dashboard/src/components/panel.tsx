import { useId, type ReactNode } from 'react';
import { render, type Content } from './reading.js';
import './panel.css';

export interface PanelProps {
  title: string;
  /** A few words beside the title. */
  note?: ReactNode;
  actions?: ReactNode;
  /** The content runs to the edges, as a table does. */
  flush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Panel({ title, note, actions, flush = false, className = '', children }: PanelProps): ReactNode {
  const titleId = useId();
  return (
    <section className={`panel titled-panel ${className}`} aria-labelledby={titleId}>
      <header>
        <h2 id={titleId}>{title}</h2>
        <span className="panel-note">{note}</span>
        {actions}
      </header>
      <div className="panel-body" data-flush={flush}>
        {children}
      </div>
    </section>
  );
}

/** A row of `Figure`s. */
export function Figures({ children }: { children: ReactNode }): ReactNode {
  return <dl className="figures">{children}</dl>;
}

/** A named value, with a line of detail as its children. */
export function Figure({ name, value, children }: { name: string; value: Content; children?: ReactNode }): ReactNode {
  return (
    <div className="figure">
      <dt>{name}</dt>
      <dd className="figure-value">{render(value)}</dd>
      {children && <dd>{children}</dd>}
    </div>
  );
}
