import { msg } from '@torquetwin/messages/message.js';
import { CodedError } from '@torquetwin/messages/refusal.js';
import type { SchedulerLike } from 'rxjs';

export class DeadlineError extends CodedError {}

/** Gives the result of the work, or rejects with a `DeadlineError`. The work itself is not cancelled. */
export async function within<Result>(ms: number, scheduler: SchedulerLike, work: Promise<Result>): Promise<Result> {
  let expire: (error: Error) => void;
  const expired = new Promise<never>((_, reject) => (expire = reject));
  let timer = scheduler.schedule(() => {
    // After a stall of this process timers run before sockets are read, so a reply that is waiting gets one turn.
    timer = scheduler.schedule(() => expire(new DeadlineError(msg('link.timeout', { timeoutMs: ms }))), 1);
  }, ms);
  try {
    return await Promise.race([work, expired]);
  } finally {
    timer.unsubscribe();
  }
}

/** As `within`, but gives null when the time is up. */
export function withinOrNull<Result>(
  ms: number,
  scheduler: SchedulerLike,
  work: Promise<Result>,
): Promise<Result | null> {
  return within(ms, scheduler, work).catch((error: unknown) => {
    if (error instanceof DeadlineError) return null;
    throw error;
  });
}

/** Waits, but no longer than until the signal is aborted. */
export function pause(ms: number, scheduler: SchedulerLike, signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const timer = scheduler.schedule(finish, ms);
    signal.addEventListener('abort', finish);
    function finish(): void {
      timer.unsubscribe();
      signal.removeEventListener('abort', finish);
      resolve();
    }
  });
}
