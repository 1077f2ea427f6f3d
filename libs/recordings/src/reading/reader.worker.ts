import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Reading } from '@torquetwin/samples/block.js';
import type { RecordingOptions } from './options.js';
import { openRecording, type RecordingFacts } from './recording.js';

/** The thread waits when it is this many batches ahead, so that memory does not grow with the file. */
const MAX_BATCHES_AHEAD = 8;

/** The first message and the last have no readings. */
export type ReaderMessage =
  { facts: RecordingFacts; progress: number | null; readings: Reading[] | null } | { refusal: string };

const port = parentPort!;
const post = (message: ReaderMessage): void => port.postMessage(message);
const { path, options } = workerData as { path: string; options: RecordingOptions };
const receipts = on(port, 'message');
try {
  const recording = await openRecording(path, options);
  const send = (readings: Reading[] | null): void =>
    post({ facts: recording.facts(), progress: recording.progress(), readings });
  send(null);
  let sent = 0;
  for await (const readings of recording.readings()) {
    send(readings);
    if (++sent >= MAX_BATCHES_AHEAD) await receipts.next();
  }
  send(null);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  post({ refusal: error.message });
}
