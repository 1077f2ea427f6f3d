import { useState } from 'react';
import { useIsLive } from '../live/use-plant.js';
import { useStore } from '../state/store.js';
import { messageOf, RequestError, type FieldError } from './request.js';
import { hasRole, refreshSession, session, type Role } from './session.js';

export interface Action {
  run: (work: () => Promise<unknown>) => void;
  pending: boolean;
  error: string | null;
  fieldErrors: FieldError[];
}

const NO_FAULT = { error: null, fieldErrors: [] };

/** Runs what a click asks for, and keeps how it went. */
export function useAction(): Action {
  const [pending, setPending] = useState(false);
  const [fault, setFault] = useState<Pick<Action, 'error' | 'fieldErrors'>>(NO_FAULT);

  function run(work: () => Promise<unknown>): void {
    setPending(true);
    setFault(NO_FAULT);
    work()
      .catch((failure: unknown) => {
        setFault({ error: messageOf(failure), fieldErrors: failure instanceof RequestError ? failure.errors : [] });
        if (failure instanceof RequestError && failure.status === 401) void refreshSession();
      })
      .finally(() => setPending(false));
  }
  return { run, pending, ...fault };
}

export type DisabledReason = 'offline' | 'signed-out' | 'role';

/** What keeps the user from an action that needs this role; null when nothing does. */
export function useDisabledReason(role: Role): DisabledReason | null {
  const user = useStore(session)?.user ?? null;
  if (!useIsLive()) return 'offline';
  if (user === null) return 'signed-out';
  return hasRole(user, role) ? null : 'role';
}

export function disabledText(disabledReason: DisabledReason, role: Role): string {
  if (disabledReason === 'offline') return 'There is no connection to the daemon.';
  return disabledReason === 'signed-out' ? 'Sign in to do this.' : `This needs the ${role} role.`;
}
