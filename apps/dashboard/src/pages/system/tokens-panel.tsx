import type { Account, IssuedToken } from '@torquetwin/contracts/account.js';
import { useRef, useState, type ReactNode } from 'react';
import { request } from '../../api/request.js';
import { usePagedApi } from '../../api/use-api.js';
import { ActionForm } from '../../components/action-form.js';
import { Callout } from '../../components/callout.js';
import { Field } from '../../components/field.js';
import { DialogButton, FormButton } from '../../components/role-buttons.js';
import { TablePanel } from '../../components/table-panel.js';
import { ACCOUNT_COLUMNS, NameField, RoleField } from './account-fields.js';

function ShownOnce({ issued: { name, token } }: { issued: IssuedToken }): ReactNode {
  const box = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState('');

  async function copy(): Promise<void> {
    box.current!.select();
    try {
      await navigator.clipboard.writeText(token);
      setOutcome('Copied');
    } catch {
      // A page that comes over plain HTTP has no clipboard.
      setOutcome('It is selected: copy it with Ctrl+C');
    }
  }

  return (
    <div className="form">
      <Callout title="Copy it now.">It cannot be shown again.</Callout>
      <Field
        ref={box}
        label={`Token of ${name}`}
        name="token"
        className="token-text"
        hint="Send it as the header “Authorization: Bearer TOKEN”."
        value={token}
        readOnly
        autoFocus
        onFocus={({ target }) => target.select()}
      />
      <div className="form-buttons">
        <span role="status">{outcome}</span>
        <button className="button button-main" onClick={() => void copy()}>
          Copy
        </button>
      </div>
    </div>
  );
}

/** The token lives only in this component, and so goes with its dialog. */
function NewToken(): ReactNode {
  const [issued, setIssued] = useState<IssuedToken | null>(null);
  if (issued) return <ShownOnce issued={issued} />;
  async function make(field: (name: string) => string): Promise<void> {
    setIssued(await request<IssuedToken>('POST', '/tokens', { name: field('name').trim(), role: field('role') }));
  }
  return (
    <ActionForm needs="admin" submitLabel="Make the token" onSubmit={make}>
      <NameField />
      <RoleField start="viewer" />
    </ActionForm>
  );
}

export function TokensPanel(): ReactNode {
  const tokens = usePagedApi<Account>('/tokens');
  const revokeButton = ({ name }: Account): ReactNode => (
    <FormButton
      needs="admin"
      label="Revoke…"
      title={`Revoke ${name}?`}

      submitLabel="Revoke"
      onSubmit={() => request('DELETE', `/tokens/${encodeURIComponent(name)}`)}
    >
      <p>Programs that use this token are refused at once. It cannot be brought back.</p>
    </FormButton>
  );
  const makeButton = (
    <DialogButton needs="admin" label="Make a token…" title="Make a token">
      {() => <NewToken />}
    </DialogButton>
  );
  return (
    <TablePanel
      title="API tokens"
      note="For programs; they do not expire"
      actions={makeButton}

      list={tokens}
      columns={[...ACCOUNT_COLUMNS, { title: 'Actions', numeric: true, cell: revokeButton }]}
      rowKey={({ name }) => name}
      empty="There is no token."
    />
  );
}
