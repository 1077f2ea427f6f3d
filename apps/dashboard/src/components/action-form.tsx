import { useState, type ReactNode } from 'react';
import type { Role } from '../api/session.js';
import { disabledText, useAction, useDisabledReason } from '../api/use-action.js';
import { ErrorText } from './error-text.js';
import { FieldErrors } from './field.js';
import { SignInLink } from './sign-in-link.js';

interface Props {
  /** The least role that may send it. */
  needs: Role;
  submitLabel: string;
  /** `field` gives what was typed into the field of that name; empty when there is none. */
  onSubmit: (field: (name: string) => string) => Promise<unknown>;
  children: ReactNode;
}

/** A form that changes something in the daemon. It cannot be sent offline, and keeps what was typed when refused. */
export function ActionForm({ needs, submitLabel, onSubmit, children }: Props): ReactNode {
  const { run, pending, error, fieldErrors } = useAction();
  const disabledReason = useDisabledReason(needs);
  const [names, setNames] = useState<string[]>([]);
  const shownAtFields = fieldErrors.length > 0 && fieldErrors.every(({ field }) => names.includes(field));
  return (
    <form
      className="form"
      onSubmit={(event) => {
        event.preventDefault();
        if (disabledReason !== null || pending) return;
        const typed = new FormData(event.currentTarget);
        setNames(
          [...event.currentTarget.querySelectorAll('.field-control > [name]')].map((each) =>
            each.getAttribute('name')!,
          ),
        );
        run(async () => onSubmit((name) => (typed.get(name) as string | null) ?? ''));
      }}
    >
      <FieldErrors value={fieldErrors}>{children}</FieldErrors>
      {!shownAtFields && <ErrorText error={error} />}
      <div className="form-buttons">
        {disabledReason === 'signed-out' && <SignInLink>Sign in to do this</SignInLink>}
        {disabledReason !== null && disabledReason !== 'signed-out' && (
          <span className="soft">{disabledText(disabledReason, needs)}</span>
        )}
        <button className="button button-main" disabled={disabledReason !== null || pending}>
          {submitLabel}
        </button>
      </div>
    </form>
  );
}
