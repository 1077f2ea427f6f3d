import type { ReactNode } from 'react';
import { session, signOut } from '../api/session.js';
import { useAction } from '../api/use-action.js';
import { ErrorText } from '../components/error-text.js';
import { SignInLink } from '../components/sign-in-link.js';
import { Link } from '../navigation/link.js';
import { useStore } from '../state/store.js';

export function AccountMenu(): ReactNode {
  const known = useStore(session);
  const { mutate, isPending, error } = useAction();
  if (known === null) return null;
  if (known.user === null) return <SignInLink className="top-bar-button">Sign in</SignInLink>;
  return (
    <>
      <button className="top-bar-button" popoverTarget="account-menu">
        {known.user.name}
      </button>
      <div className="top-bar-menu" id="account-menu" popover="auto">
        <p>
          Signed in as <strong>{known.user.name}</strong>, with the {known.user.role} role.
        </p>
        <ErrorText error={error} />
        <Link className="button" to="/system/accounts">
          Change password
        </Link>
        <button className="button" disabled={isPending} onClick={() => mutate(signOut)}>
          Sign out
        </button>
      </div>
    </>
  );
}
