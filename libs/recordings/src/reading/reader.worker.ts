import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Reading } from '@torquetwin/samples/block.js';
import type { RecordingOptions } from './options.js';
import { openRecording, type RecordingFacts } from './recording.js';

/**
 * The thread is at most twice this many batches ahead, so that memory does not grow with the file. A receipt for each
 * would wake it too often.
 */
const BATCHES_PER_RECEIPT = 8;

/** The first message and the last have no readings. */
export type ReaderMessage =
  | { facts: RecordingFacts; progress: number | null; readings: Reading[] | null; wantsReceipt: boolean }
  | { refusal: string };

const port = parentPort!;
const post = (message: ReaderMessage): void => port.postMessage(message);
// The options come first, and then the receipts.
const replies = on(port, 'message');
const [options] = (await replies.next()).value as [RecordingOptions];
try {
  const recording = await openRecording(workerData as string, options);
  const send = (readings: Reading[] | null, wantsReceipt = false): void =>
    post({ facts: recording.facts(), progress: recording.progress(), readings, wantsReceipt });
  send(null);
  let sent = 0;
  for await (const readings of recording.readings()) {
    const wantsReceipt = ++sent % BATCHES_PER_RECEIPT === 0;
    send(readings, wantsReceipt);
    if (wantsReceipt && sent > BATCHES_PER_RECEIPT) await replies.next();
  }
  send(null);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  post({ refusal: error.message });
}
