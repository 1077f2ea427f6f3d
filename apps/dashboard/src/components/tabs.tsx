import type { ReactNode } from 'react';
import { useLocation } from '../navigation/address.js';
import { Link } from '../navigation/link.js';
import './tabs.css';

/** Links to the views of one subject. The current one is the longest that the address lies under. */
export function Tabs({ label, tabs }: { label: string; tabs: { to: string; title: string }[] }): ReactNode {
  const { pathname } = useLocation();
  const [current] = tabs
    .filter(({ to }) => `${pathname}/`.startsWith(`${to}/`))
    .sort((a, b) => b.to.length - a.to.length);
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <Link key={tab.to} to={tab.to} aria-current={tab === current ? 'page' : undefined}>
          {tab.title}
        </Link>
      ))}
    </nav>
  );
}
