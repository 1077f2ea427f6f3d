import type { Identity } from '@torquetwin/contracts/account.js';
import { Table } from '../table.js';
import { nameKey, type StoredAccount } from './account-table.js';

export interface StoredSession extends Identity {
  expiresMs: number;
}

export class SessionTable extends Table {
  find(secretHash: string): StoredSession | undefined {
    return this.sql<StoredSession>(
      `SELECT name, role, expires_ms AS expiresMs FROM session JOIN account USING (name_key)
       WHERE session.secret_hash = ?`,
    ).get(secretHash);
  }

  /** Adds nothing if the password that the user gave is no longer theirs. */
  add(secretHash: string, user: StoredAccount, expiresMs: number): void {
    this.sql(
      `INSERT INTO session (secret_hash, name_key, expires_ms)
       SELECT ?, name_key, ? FROM account WHERE secret_hash = ?`,
    ).run(secretHash, expiresMs, user.secretHash);
  }

  remove(secretHash: string): void {
    this.sql('DELETE FROM session WHERE secret_hash = ?').run(secretHash);
  }

  removeAllOf(userName: string): void {
    this.sql('DELETE FROM session WHERE name_key = ?').run(nameKey(userName));
  }

  removeExpired(nowMs: number): void {
    this.sql('DELETE FROM session WHERE expires_ms <= ?').run(nowMs);
  }
}
