import type { Logger } from 'pino';
import type { SchedulerLike } from 'rxjs';

export type Log = Pick<Logger, 'info' | 'warn' | 'error'>;

export interface Context {
  log: Logger;
  /** The clock and every timer; tests give a virtual one. */
  scheduler: SchedulerLike;
}

/** Logs the 1st, 10th, 100th error and so on, so that a fault at every block cannot flood the log. */
export function faultLogger(log: Log): (error: unknown) => void {
  let failures = 0;
  return (error) => {
    if (Number.isInteger(Math.log10(++failures))) log.error({ err: error, failures }, 'internal fault');
  };
}

/** Wraps a function so that a throw is logged, gives undefined, and harms nothing else. */
export function guarded<Args extends unknown[], Result>(
  log: Log,
  work: (...args: Args) => Result,
): (...args: Args) => Result | undefined {
  const logFault = faultLogger(log);
  return (...args) => {
    try {
      return work(...args);
    } catch (error) {
      logFault(error);
      return undefined;
    }
  };
}
