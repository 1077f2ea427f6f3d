import { on } from 'node:events';
import { stat } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { RecordingOptions } from './options.js';
import type { ReaderMessage } from './reader.worker.js';
import type { Recording } from './recording.js';

/** A smaller file is read in less time than a thread takes to start. */
const MIN_THREAD_BYTES = 2 ** 22;

export type RecordingOpener = (options: RecordingOptions) => Promise<Recording>;

/**
 * Gives `openRecording` for one file, to be called once. A large file is read in a thread, while the caller works on
 * the batches before. The thread starts now, so that it loads its code while the caller does.
 */
export async function prepareReader(path: string): Promise<RecordingOpener> {
  const stats = path === '-' ? null : await stat(path).catch(() => null);
  if (!stats?.isFile() || stats.size < MIN_THREAD_BYTES) {
    return async (options) => (await import('./recording.js')).openRecording(path, options);
  }
  const worker = new Worker(new URL('./reader.worker.js', import.meta.url), { workerData: path });
  const messages = on(worker, 'message', { close: ['exit'] }) as AsyncIterator<[ReaderMessage]>;
  // The caller may fail before it opens the file.
  worker.unref();
  const close = (): void => void worker.terminate();
  const receive = async (): Promise<Exclude<ReaderMessage, { refusal: string }>> => {
    const next = await messages.next();
    if (next.done) throw new Error(`The thread that reads ${path} ended before the file did.`);
    const [message] = next.value;
    if (!('refusal' in message)) return message;
    close();
    throw new InputError(message.refusal);
  };
  return async (options) => {
    worker.ref();
    worker.postMessage(options);
    let latest = await receive();
    return {
      close,
      facts: () => latest.facts,
      progress: () => latest.progress,
      async *readings() {
        try {
          while ((latest = await receive()).readings) {
            if (latest.wantsReceipt) worker.postMessage(null);
            yield latest.readings;
          }
        } finally {
          close();
        }
      },
    };
  };
}
