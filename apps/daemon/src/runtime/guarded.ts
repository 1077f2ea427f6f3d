import type { Logger } from 'pino';

/** Logs the 1st, 10th, 100th error and so on, so that a fault at every message cannot flood the log. */
export function faultLogger(log: Logger): (error: unknown) => void {
  let failures = 0;
  return (error) => {
    if (Number.isInteger(Math.log10(++failures))) log.error({ err: error, failures }, 'internal fault');
  };
}

/** Wraps a listener so that an error in it is logged, and harms neither its caller nor its next call. */
export function guarded<Args extends unknown[]>(
  log: Logger,
  listener: (...args: Args) => void,
): (...args: Args) => void {
  const logFault = faultLogger(log);
  return (...args) => {
    try {
      listener(...args);
    } catch (error) {
      logFault(error);
    }
  };
}
