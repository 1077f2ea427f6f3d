import { on } from 'node:events';
import { stat } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { RecordingOptions } from './options.js';
import type { ReaderMessage } from './reader.worker.js';
import type { Recording } from './recording.js';

/** A smaller file is read in less time than a thread takes to start. */
const MIN_THREAD_BYTES = 2 ** 22;

/** As `openRecording`, but a large file is read in a thread, while the caller works on the batches before. */
export async function openReadingAhead(path: string, options: RecordingOptions): Promise<Recording> {
  const stats = path === '-' ? null : await stat(path).catch(() => null);
  if (!stats?.isFile() || stats.size < MIN_THREAD_BYTES) {
    return (await import('./recording.js')).openRecording(path, options);
  }
  const worker = new Worker(new URL('./reader.worker.js', import.meta.url), { workerData: { path, options } });
  const close = (): void => void worker.terminate();
  const messages = on(worker, 'message', { close: ['exit'] }) as AsyncIterator<[ReaderMessage]>;
  const receive = async (): Promise<Exclude<ReaderMessage, { refusal: string }>> => {
    const next = await messages.next();
    if (next.done) throw new Error(`The thread that reads ${path} ended before the file did.`);
    const [message] = next.value;
    if (!('refusal' in message)) return message;
    close();
    throw new InputError(message.refusal);
  };
  let latest = await receive();
  return {
    close,
    facts: () => latest.facts,
    progress: () => latest.progress,
    async *readings() {
      try {
        while ((latest = await receive()).readings) {
          worker.postMessage(null);
          yield latest.readings;
        }
      } finally {
        close();
      }
    },
  };
}
