import type { Account } from '@torquetwin/contracts/account.js';
import type { ReactNode } from 'react';
import { request } from '../../api/request.js';
import { refreshSession } from '../../api/session.js';
import { usePagedApi } from '../../api/use-api.js';
import { FormButton } from '../../components/role-buttons.js';
import { TablePanel } from '../../components/table-panel.js';
import { ACCOUNT_COLUMNS, NameField, NewPasswordFields, newPasswordOf, RoleField } from './account-fields.js';

function UserActions({ user }: { user: Account }): ReactNode {
  const path = `/users/${encodeURIComponent(user.name)}`;

  async function change(field: (name: string) => string): Promise<void> {
    const password = newPasswordOf(field);
    const role = field('role');
    if (role === user.role && password === '') return;
    await request('PATCH', path, { ...(role !== user.role && { role }), ...(password !== '' && { password }) });
    // An admin may have changed their own account.
    void refreshSession();
  }

  return (
    <div className="row-actions">
      <FormButton needs="admin" label="Change…" title={`Change ${user.name}`} submitLabel="Save" onSubmit={change}>
        <p>A new role or password signs {user.name} out everywhere.</p>
        <RoleField start={user.role} />
        <NewPasswordFields optional />
      </FormButton>
      <FormButton
        needs="admin"
        label="Remove…"
        title={`Remove ${user.name}?`}

        submitLabel="Remove"
        onSubmit={() => request('DELETE', path).then(refreshSession)}
      >
        <p>{user.name} is signed out at once. What they recorded stays in the history.</p>
      </FormButton>
    </div>
  );
}

export function UsersPanel(): ReactNode {
  const users = usePagedApi<Account>('/users');

  async function add(field: (name: string) => string): Promise<void> {
    await request('POST', '/users', {
      name: field('name').trim(),
      role: field('role'),
      password: newPasswordOf(field),
    });
  }

  const addButton = (
    <FormButton needs="admin" label="Add a user…" title="Add a user" submitLabel="Add" onSubmit={add}>
      <NameField />
      <RoleField start="operator" />
      <NewPasswordFields />
    </FormButton>
  );
  return (
    <TablePanel
      title="Users"
      note="People, who sign in with a password"
      actions={addButton}

      list={users}
      columns={[...ACCOUNT_COLUMNS, { title: 'Actions', numeric: true, cell: (user) => <UserActions user={user} /> }]}
      rowKey={({ name }) => name}
      empty="There is no user yet."
    />
  );
}
