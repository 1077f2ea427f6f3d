import type { ReactNode } from 'react';
import { signInExpired, signOut } from '../api/session.js';
import { useAction } from '../api/use-action.js';
import { Timestamp } from '../components/timestamp.js';
import { SignInLink } from '../components/sign-in-link.js';
import { daemonTimeMs } from '../live/connection.js';
import { useStore } from '../state/store.js';
import './banners.css';

/** It takes the alarm banner's place: with no connection, the page cannot know of alarms. */
export function ConnectionBanner(): ReactNode {
  const lastMs = useStore(daemonTimeMs);
  return (
    <div className="banner connection-banner" role="alert">
      <strong>No connection</strong>
      <span>
        Values and alarms are not live.{' '}
        {lastMs !== null && (
          <>
            Last contact <Timestamp at={lastMs} />.{' '}
          </>
        )}
        Reconnecting…
      </span>
    </div>
  );
}

export function ExpiredBanner(): ReactNode {
  const { mutate } = useAction();
  if (!useStore(signInExpired)) return null;
  return (
    <p className="expired-banner" role="alert">
      Your sign-in has expired. <SignInLink>Sign in again</SignInLink>
      <button className="button" onClick={() => mutate(signOut)}>
        Stay signed out
      </button>
    </p>
  );
}
