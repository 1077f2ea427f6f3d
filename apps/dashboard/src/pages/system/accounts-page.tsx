import { ROLES, type Identity } from '@torquetwin/contracts/account.js';
import { useState, type ReactNode } from 'react';
import { changePassword, hasRole, session } from '../../api/session.js';
import { Callout } from '../../components/callout.js';
import { Field } from '../../components/field.js';
import { MessagePanel } from '../../components/message-panel.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { FormButton } from '../../components/role-buttons.js';
import { SignInLink } from '../../components/sign-in-link.js';
import { TablePanel } from '../../components/table-panel.js';
import { useFormat } from '../../format/use-format.js';
import { capitalised } from '../../format/wording.js';
import { useStore } from '../../state/store.js';
import { NewPasswordFields, newPasswordOf, RIGHTS } from './account-fields.js';
import { SystemFrame } from './system-frame.js';
import { TokensPanel } from './tokens-panel.js';
import { UsersPanel } from './users-panel.js';

function OwnAccount({ user, expiresAt }: { user: Identity; expiresAt: string | null }): ReactNode {
  const format = useFormat();
  const [changed, setChanged] = useState(false);

  async function change(field: (name: string) => string): Promise<void> {
    await changePassword(field('currentPassword'), newPasswordOf(field));
    setChanged(true);
  }

  const button = (
    <FormButton
      needs="viewer"
      label="Change password…"
      title="Change your password"
      submitLabel="Change it"
      onSubmit={change}
    >
      <Field label="Current password" name="currentPassword" type="password" autoComplete="current-password" />
      <NewPasswordFields />
    </FormButton>
  );
  return (
    <Panel title="Your account" actions={button}>
      <Figures>
        <Figure name="Name" value={user.name} />
        <Figure name="Role" value={capitalised(user.role)} />
        {expiresAt !== null && (
          <Figure name="Signed in until" value={format.time(expiresAt).slice(0, 5)}>
            on {format.date(expiresAt)}
          </Figure>
        )}
      </Figures>
      <div role="status">
        {changed && <Callout title="Your password is changed.">Your other browsers are signed out.</Callout>}
      </div>
    </Panel>
  );
}

export function AccountsPage(): ReactNode {
  const known = useStore(session);
  const user = known?.user ?? null;
  return (
    <SystemFrame>
      <div className="columns system-columns">
        <div className="stack">
          {user ? (
            <OwnAccount user={user} expiresAt={known?.expiresAt ?? null} />
          ) : (
            <Panel title="Your account">
              <MessagePanel title="You are not signed in">
                {known?.setupNeeded ? (
                  'There is no user yet. Open the set-up link that the daemon printed when it started.'
                ) : (
                  <SignInLink>Sign in to see your account</SignInLink>
                )}
              </MessagePanel>
            </Panel>
          )}
          <TablePanel
            title="Roles"
            note="Each has the rights of those above it"

            columns={[
              { title: 'Role', cell: (role) => <strong>{capitalised(role)}</strong> },
              { title: 'Rights', cell: (role) => RIGHTS[role] },
            ]}
            rows={[...ROLES]}
            empty={null}
          />
        </div>
        {hasRole(user, 'admin') ? (
          <div className="stack">
            <UsersPanel />
            <TokensPanel />
          </div>
        ) : (
          <Panel title="Users and API tokens" flush>
            <p className="panel-none">Only an admin can see and change them.</p>
          </Panel>
        )}
      </div>
    </SystemFrame>
  );
}
