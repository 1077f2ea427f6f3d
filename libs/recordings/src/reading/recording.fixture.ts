import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Reading } from '@torquetwin/samples/block.js';
import type { RecordingOptions } from './options.js';
import { openRecording } from './recording.js';

/** Reads some content as a file. Times with no zone are UTC unless the options say otherwise. */
export async function readContent(content: string | Uint8Array, options: RecordingOptions = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'torquetwin-recording-'));
  try {
    const file = join(folder, 'recording');
    writeFileSync(file, content);
    const recording = await openRecording(file, { zone: 'UTC', ...options });
    const readings: Reading[] = [];
    for await (const batch of recording.readings()) readings.push(...batch);
    const blocks = readings.flatMap((reading) => (reading.type === 'samples' ? reading.block : []));
    const of = (signal: string) => blocks.filter((block) => block.signal === signal);
    return {
      ...recording.facts(),
      readings,
      blocks,
      values: (signal = 'torque') => of(signal).flatMap(({ values }) => [...values]),
      timesMs: (signal = 'torque') =>
        of(signal).flatMap(({ t0Ms, periodMs, values }) =>
          Array.from(values, (_, index) => Math.round((t0Ms + index * periodMs!) * 100) / 100),
        ),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The message with which some content is refused. */
export async function refusalOf(content: string | Uint8Array, options: RecordingOptions = {}): Promise<string> {
  const outcome = await readContent(content, options).catch((error: unknown) => error);
  if (outcome instanceof InputError) return outcome.message;
  throw outcome instanceof Error ? outcome : new Error('The content was read.');
}
