import { useState, type ReactNode } from 'react';
import { RequestError } from '../api/request.js';
import type { Role } from '../api/session.js';
import { useAction } from '../api/use-action.js';
import { disabledText, useDisabledReason } from '../api/use-disabled-reason.js';
import { ErrorText } from './error-text.js';
import { FieldErrors } from './field.js';
import { SignInLink } from './sign-in-link.js';

export interface ActionFormProps {
  /** The least role that may send it. */
  needs: Role;
  submitLabel: string;
  /** `field` gives what was typed into the field of that name; empty when there is none. */
  onSubmit: (field: (name: string) => string) => Promise<unknown>;
  children: ReactNode;
}

/** A form that changes something in the daemon. It cannot be sent offline, and keeps what was typed when refused. */
export function ActionForm({ needs, submitLabel, onSubmit, children }: ActionFormProps): ReactNode {
  const { mutate, isPending, error } = useAction();
  const fieldErrors = error instanceof RequestError ? error.errors : [];
  const disabledReason = useDisabledReason(needs);
  const [names, setNames] = useState<string[]>([]);
  const shownAtFields = fieldErrors.length > 0 && fieldErrors.every(({ field }) => names.includes(field));
  return (
    <form
      className="form"
      onSubmit={(event) => {
        event.preventDefault();
        if (disabledReason !== null || isPending) return;
        const typed = new FormData(event.currentTarget);
        setNames(
          [...event.currentTarget.querySelectorAll('.field-control > [name]')].map((each) =>
            each.getAttribute('name')!,
          ),
        );
        mutate(async () => onSubmit((name) => (typed.get(name) as string | null) ?? ''));
      }}
    >
      <FieldErrors value={fieldErrors}>{children}</FieldErrors>
      {!shownAtFields && <ErrorText error={error} />}
      <div className="form-buttons">
        {disabledReason === 'signed-out' && <SignInLink>Sign in to do this</SignInLink>}
        {disabledReason !== null && disabledReason !== 'signed-out' && (
          <span className="soft">{disabledText(disabledReason, needs)}</span>
        )}
        <button className="button button-main" disabled={disabledReason !== null || isPending}>
          {submitLabel}
        </button>
      </div>
    </form>
  );
}
