import { setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import type { Log } from '../context.js';
import { sendError, type Reply, type Request } from './protocol.js';

const send = (reply: Reply): void => parentPort!.postMessage(reply);
const forward =
  (level: keyof Log) =>
  (...args: unknown[]) =>
    send({ level, args: args as [object, string] });

/** Writes to the main thread's log. */
export const workerLog: Log = { info: forward('info'), warn: forward('warn'), error: forward('error') };

/** Answers the calls of a `Thread` with the methods of an object. `niceness` lets the alarms' thread go first. */
export function serve(api: object, niceness: number): void {
  try {
    // Only on Linux is the priority a thread's own.
    if (process.platform === 'linux') setPriority(niceness);
  } catch {
    // The process is nicer than that already.
  }
  const answer = async ({ id, method, args }: Request): Promise<void> => {
    try {
      send({ id, result: await (api as Record<string, (...args: unknown[]) => unknown>)[method]!(...args) });
    } catch (error) {
      send({ id, error: sendError(error) });
    }
  };
  parentPort!.on('message', (request: Request) => void answer(request));
}
