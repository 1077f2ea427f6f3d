import { MIN_PASSWORD_LENGTH, ROLES, type Account, type Role } from '@torquetwin/contracts/account.js';
import { useState, type ReactNode } from 'react';
import { fieldError } from '../../api/request.js';
import type { Column } from '../../components/data-table.js';
import { Field, Options, SelectField } from '../../components/field.js';
import { Timestamp } from '../../components/timestamp.js';
import { capitalised } from '../../format/wording.js';

export const RIGHTS: Record<Role, string> = {
  viewer: 'Reads everything except the lists of accounts.',
  operator: 'Also acknowledges and shelves alarms, and records notes, greasing, gauge readings and restorations.',
  engineer: 'Also records parts, inspections and overhauls, reloads the plant file, and takes alarms out of service.',
  admin: 'Also manages users and tokens.',
};

export const ACCOUNT_COLUMNS: Column<Account>[] = [
  { title: 'Name', cell: ({ name }) => <strong className="free-text">{name}</strong> },
  { title: 'Role', cell: ({ role }) => capitalised(role) },
  { title: 'Added', cell: ({ createdAt }) => <Timestamp at={createdAt} /> },
];

export function NameField(): ReactNode {
  return (
    <Field
      label="Name"
      name="name"
      hint="It stands in the history beside what this account does."
      maxLength={64}
      autoComplete="off"
      autoCapitalize="none"
    />
  );
}

export function RoleField({ start }: { start: Role }): ReactNode {
  const [role, setRole] = useState(start);
  return (
    <SelectField
      label="Role"
      name="role"
      hint={RIGHTS[role]}
      value={role}
      onChange={({ target }) => setRole(target.value as Role)}
    >
      <Options of={ROLES} label={capitalised} />
    </SelectField>
  );
}

export function NewPasswordFields({ optional = false }: { optional?: boolean }): ReactNode {
  const input = { type: 'password', autoComplete: 'new-password', required: !optional };
  const hint = `At least ${MIN_PASSWORD_LENGTH} characters.${optional ? ' Leave it empty to keep the old one.' : ''}`;
  return (
    <>
      <Field label="New password" name="password" hint={hint} {...input} />
      <Field label="Repeat it" name="again" {...input} />
    </>
  );
}

/** What was typed into `NewPasswordFields`. */
export function newPasswordOf(field: (name: string) => string): string {
  if (field('password') === field('again')) return field('password');
  throw fieldError('again', 'The two passwords differ.');
}
