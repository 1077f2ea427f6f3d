import type { Account, IssuedToken, NewToken, NewUser, Role, UserChange } from '@torquetwin/contracts/account.js';
import type { NewEvent } from '@torquetwin/contracts/event.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { msg, worded, type Code } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { AccountTable, type AccountKind, type StoredAccount } from '@torquetwin/storage/accounts/account-table.js';
import { SessionTable } from '@torquetwin/storage/accounts/session-table.js';
import { whenWritable, type Database } from '@torquetwin/storage/database.js';
import { hashPassword, hashSecret, newSecret, verifyPassword } from './secrets.js';

/** Lets people and secret scanners recognise a token, and keeps it from starting with a dash. */
const TOKEN_PREFIX = 'tt_';

/** The account that makes a change; null on the command line. */
type By = string | null;

type ChangeKind = `${AccountKind}-added` | 'role-changed' | 'password-changed' | 'user-removed' | 'token-revoked';

/**
 * The rules for users and tokens, shared by the routes and the commands. A change and its line in the history are one
 * transaction: no account changes unrecorded.
 */
export class AccountBook {
  private readonly accounts: AccountTable;

  constructor(
    private readonly db: Database,
    private readonly now: () => number,
    /** Writes to `db` at once. */
    private readonly addEvent: (event: NewEvent) => void,
    /** Resolves once a commit is on disk, where `db` does not wait for that itself. */
    private readonly durable?: () => Promise<void>,
  ) {
    this.accounts = new AccountTable(db);
  }

  list(kind: AccountKind): Account[] {
    return this.accounts.list(kind).map(toAccount);
  }

  hasUsers(): boolean {
    return this.accounts.list('user').length > 0;
  }

  findToken(token: string): StoredAccount | undefined {
    return this.accounts.findToken(hashSecret(token));
  }

  findUser(name: string): StoredAccount | undefined {
    const account = this.accounts.find(name);
    return account?.kind === 'user' ? account : undefined;
  }

  /** The user, if this is their password. */
  async checkPassword(name: string, password: string): Promise<StoredAccount | undefined> {
    const hash = this.findUser(name)?.secretHash;
    if (!(await verifyPassword(password, hash))) return undefined;
    // The user may have been changed or removed while the hash was worked out.
    const user = this.findUser(name);
    return user?.secretHash === hash ? user : undefined;
  }

  async addUser({ name, role, password }: NewUser, by: By): Promise<StoredAccount> {
    const secretHash = await hashPassword(password);
    return this.atomically(() => this.add({ name, kind: 'user', role, secretHash }, by));
  }

  async addFirstAdmin(name: string, password: string): Promise<StoredAccount> {
    const secretHash = await hashPassword(password);
    return this.atomically(() => {
      if (this.hasUsers()) throw new Refusal('conflict', msg('problem.set-up-already'));
      return this.add({ name, kind: 'user', role: 'admin', secretHash }, name);
    });
  }

  async addToken({ name, role }: NewToken, by: By): Promise<IssuedToken> {
    const token = TOKEN_PREFIX + newSecret();
    const account = await this.atomically(() =>
      this.add({ name, kind: 'token', role, secretHash: hashSecret(token) }, by),
    );
    return { ...toAccount(account), token };
  }

  /** A new password or role signs the user out everywhere. */
  async changeUser(name: string, { role, password }: UserChange, by: By): Promise<StoredAccount> {
    const secretHash = password === undefined ? undefined : await hashPassword(password);
    return this.atomically(() => {
      const before = this.get('user', name);
      const user = { ...before, role: role ?? before.role, secretHash: secretHash ?? before.secretHash };
      if (user.role === before.role && secretHash === undefined) return user;
      if (user.role !== before.role) {
        this.keepAnAdmin(before);
        this.record('role-changed', user, by, { previousRole: before.role });
      }
      if (secretHash !== undefined) this.record('password-changed', user, by);
      this.accounts.update(user);
      new SessionTable(this.db).removeAllOf(name);
      return user;
    });
  }

  remove(kind: AccountKind, name: string, by: By): Promise<void> {
    return this.atomically(() => {
      const account = this.get(kind, name);
      this.keepAnAdmin(account);
      this.accounts.remove(name);
      this.record(kind === 'user' ? 'user-removed' : 'token-revoked', account, by);
    });
  }

  get(kind: AccountKind, name: string): StoredAccount {
    const account = this.accounts.find(name);
    if (account?.kind === kind) return account;
    // As in JSON, so that a terminal obeys no control character in it.
    const wanted = { kind, name: JSON.stringify(name).slice(1, -1) };
    throw new Refusal(
      'not-found',
      account
        ? msg('problem.other-account', { ...wanted, otherKind: account.kind })
        : msg('problem.no-account', wanted),
    );
  }

  checkNameIsFree(name: string): void {
    const taken = this.accounts.find(name);
    if (taken)
      throw Refusal.ofField('name', msg('field.name-taken', { kind: taken.kind, name: taken.name }), 'conflict');
  }

  private add(given: Omit<StoredAccount, 'createdMs'>, by: By): StoredAccount {
    this.checkNameIsFree(given.name);
    const account = { ...given, createdMs: Math.floor(this.now()) };
    this.accounts.add(account);
    this.record(`${account.kind}-added`, account, by);
    return account;
  }

  /** Tokens do not count: a leaked one must always be revocable, and none can sign in to the dashboard. */
  private keepAnAdmin(leaving: StoredAccount): void {
    if (leaving.kind !== 'user' || leaving.role !== 'admin') return;
    if (this.accounts.list('user').filter((user) => user.role === 'admin').length > 1) return;
    throw new Refusal('conflict', msg('problem.last-admin', { name: leaving.name }));
  }

  private record(kind: ChangeKind, { name, role }: StoredAccount, by: By, more: { previousRole?: Role } = {}): void {
    const data = { name, role, ...more };
    const message = { code: `account.${kind}` satisfies Code, params: { ...data, fromCommandLine: by === null } };
    this.addEvent({ atMs: this.now(), driveId: null, type: 'change', kind, by, ...worded(message), data });
  }

  /** Takes the write lock first, so that another process cannot come between a check and its change. */
  private async atomically<Result>(change: () => Result): Promise<Result> {
    const result = await whenWritable(this.db, change);
    await this.durable?.();
    return result;
  }
}

export function toAccount({ name, role, createdMs }: StoredAccount): Account {
  return { name, role, createdAt: toInstant(createdMs) };
}
