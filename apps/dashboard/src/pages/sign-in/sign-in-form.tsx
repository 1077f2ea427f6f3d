import type { ReactNode } from 'react';
import { session, signIn } from '../../api/session.js';
import type { Action } from '../../api/use-action.js';
import { Field } from '../../components/field.js';
import { FormPanel } from '../../components/form-panel.js';
import { useStore } from '../../state/store.js';

export function SignInForm({ action, onSignedIn }: { action: Action; onSignedIn?: () => void }): ReactNode {
  const setupNeeded = useStore(session)?.setupNeeded;
  return (
    <FormPanel
      title="Sign in"
      submitLabel="Sign in"
      action={action}
      onSubmit={(field) => signIn({ name: field('name'), password: field('password') }).then(onSignedIn)}
    >
      {setupNeeded && (
        <p className="soft">
          There is no account yet. Open the set-up link that the daemon printed when it started, or run{' '}
          <code>torquetwin user add</code>.
        </p>
      )}
      <Field label="Name" name="name" autoComplete="username" autoCapitalize="none" autoFocus />
      <Field label="Password" name="password" type="password" autoComplete="current-password" />
    </FormPanel>
  );
}
