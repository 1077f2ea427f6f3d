import { msg, worded } from '@torquetwin/messages/message.js';
import type { DataFolder } from '@torquetwin/storage/data-folder.js';
import type { Context } from '../context.js';
import type { Inputs } from '../inputs.js';
import type { Queries } from '../reader/queries.js';
import type { Writes } from '../writer/writes.js';
import { Thread, type ThreadOptions } from './thread.js';

/** The thread that writes the database, prunes it, and sends what is in the outboxes. */
export class Writer extends Thread<Writes> {}

/** The thread that answers queries. */
export class Reader extends Thread<Queries> {}

/** Neither is started before its first call. The death of one is a line in the history. */
export function threadsOf(
  folder: DataFolder,
  settings: () => object,
  inputs: Inputs,
  { log, scheduler }: Context,
): { writer: Writer; reader: Reader } {
  const [file, { instanceId }] = [folder.db.name, folder];
  const onDeath = (thread: string, cause: string): void => {
    const data = { thread, cause };
    const event = { atMs: scheduler.now(), driveId: null, type: 'system', kind: 'thread-restarted', by: null } as const;
    inputs.record({ ...event, ...worded(msg('thread.restarted', data)), data });
  };
  const script = (name: string): URL => new URL(`../${name}/${name}.worker.js`, import.meta.url);
  const options = (name: string, data: () => unknown): ThreadOptions => ({
    name,
    script: script(name),
    data,
    onDeath,
    log,
  });
  return {
    writer: new Writer(options('writer', () => ({ file, instanceId, settings: settings() }))),
    reader: new Reader(options('reader', () => ({ file }))),
  };
}
