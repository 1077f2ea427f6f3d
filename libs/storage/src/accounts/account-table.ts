import type { Role } from '@torquetwin/contracts/account.js';
import { Table } from '../table.js';

export type AccountKind = 'user' | 'token';

export interface StoredAccount {
  name: string;
  kind: AccountKind;
  role: Role;
  /** Of a user's password, or of the token. */
  secretHash: string;
  createdMs: number;
}

const SELECT = 'SELECT name, kind, role, secret_hash AS secretHash, created_ms AS createdMs FROM account';

/** What two spellings of one name have in common. */
export function nameKey(name: string): string {
  return name.normalize('NFKC').toLowerCase();
}

/** No row is cached: a command changes accounts beside the running daemon, which must see that at once. */
export class AccountTable extends Table {
  find(name: string): StoredAccount | undefined {
    return this.sql<StoredAccount>(`${SELECT} WHERE name_key = ?`).get(nameKey(name));
  }

  findToken(secretHash: string): StoredAccount | undefined {
    return this.sql<StoredAccount>(`${SELECT} WHERE kind = 'token' AND secret_hash = ?`).get(secretHash);
  }

  list(kind: AccountKind): StoredAccount[] {
    return this.sql<StoredAccount>(`${SELECT} WHERE kind = ? ORDER BY name_key`).all(kind);
  }

  add(account: StoredAccount): void {
    this.sql(
      `INSERT INTO account (name_key, name, kind, role, secret_hash, created_ms)
       VALUES (:key, :name, :kind, :role, :secretHash, :createdMs)`,
    ).run({ ...account, key: nameKey(account.name) });
  }

  update({ name, role, secretHash }: StoredAccount): void {
    this.sql('UPDATE account SET role = ?, secret_hash = ? WHERE name_key = ?').run(role, secretHash, nameKey(name));
  }

  remove(name: string): void {
    this.sql('DELETE FROM account WHERE name_key = ?').run(nameKey(name));
  }
}
