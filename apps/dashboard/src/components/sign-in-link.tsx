import type { ReactNode } from 'react';
import { useLocation } from '../navigation/address.js';
import { Link } from '../navigation/link.js';

/** Leads to the sign-in form, and from there back to this view. */
export function SignInLink({ className, children }: { className?: string; children: ReactNode }): ReactNode {
  const { pathname, search } = useLocation();
  const here = pathname + search;
  const query = here === '/' ? '' : `?next=${encodeURIComponent(here)}`;
  return (
    <Link className={className} to={pathname === '/sign-in' ? here : `/sign-in${query}`}>
      {children}
    </Link>
  );
}
