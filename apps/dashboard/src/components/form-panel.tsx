import type { ReactNode } from 'react';
import type { Action } from '../api/use-action.js';
import { ErrorText } from './error-text.js';
import './form-panel.css';

interface Props {
  title: string;
  submitLabel: string;
  action: Action;
  /** `field` gives what was typed into the field of that name. */
  onSubmit: (field: (name: string) => string) => Promise<unknown>;
  children: ReactNode;
}

export function FormPanel({ title, submitLabel, action, onSubmit, children }: Props): ReactNode {
  return (
    <form
      className="form-panel panel"
      onSubmit={(event) => {
        event.preventDefault();
        const typed = new FormData(event.currentTarget);
        action.mutate(() => onSubmit((name) => typed.get(name) as string));
      }}
    >
      <h1>{title}</h1>
      {children}
      <ErrorText error={action.error} />
      <button className="button button-main" disabled={action.isPending}>
        {submitLabel}
      </button>
    </form>
  );
}
