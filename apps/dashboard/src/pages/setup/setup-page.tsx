import type { ReactNode } from 'react';
import { createFirstAdmin, session } from '../../api/session.js';
import { useAction } from '../../api/use-action.js';
import { Field } from '../../components/field.js';
import { FormPanel } from '../../components/form-panel.js';
import { MessagePanel } from '../../components/message-panel.js';
import { navigate, useLocation } from '../../navigation/address.js';
import { Link } from '../../navigation/link.js';
import { useStore } from '../../state/store.js';

export function SetupPage(): ReactNode {
  const action = useAction();
  const code = useLocation().hash.slice(1);

  if (useStore(session)?.setupNeeded === false && !action.isPending) {
    return (
      <MessagePanel title="Set-up is done">
        This daemon already has an account. <Link to="/sign-in">Sign in</Link>
      </MessagePanel>
    );
  }
  if (code === '') {
    return (
      <MessagePanel title="This set-up link is incomplete">
        Open the whole link that the daemon printed when it started, with the part after the # sign.
      </MessagePanel>
    );
  }

  async function create(field: (name: string) => string): Promise<void> {
    if (field('password') !== field('again')) throw new Error('The two passwords differ. Type them again.');
    await createFirstAdmin(code, field('name'), field('password'));
    navigate('/', { replace: true });
  }

  return (
    <FormPanel title="Create the first account" submitLabel="Create account" action={action} onSubmit={create}>
      <p className="soft">It gets the admin role.</p>
      <Field label="Name" name="name" autoComplete="username" autoCapitalize="none" autoFocus />
      <Field label="Password" name="password" type="password" autoComplete="new-password" />
      <Field label="Password again" name="again" type="password" autoComplete="new-password" />
    </FormPanel>
  );
}
