import { useIsLive } from '../live/use-plant.js';
import { useStore } from '../state/store.js';
import { hasRole, session, type Role } from './session.js';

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
