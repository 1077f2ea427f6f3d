import type { Recording } from '@torquetwin/recordings/reading/recording.js';
import type { Reading } from '@torquetwin/samples/block.js';

const STEPS = 1000;

/** A recording's readings, with a bar on a terminal's stderr while they are taken. */
export async function* withProgress(recording: Recording, label: string): AsyncGenerator<Reading[]> {
  if (!process.stderr.isTTY || recording.progress() === null) {
    yield* recording.readings();
    return;
  }
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const format = `${label} {bar} {percentage} %  {rows} rows, {eta_formatted} left`;
  // With line wrap left on, a Ctrl-C leaves the terminal as it was.
  const bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  bar.start(STEPS, 0, { rows: 0 });
  try {
    for await (const readings of recording.readings()) {
      yield readings;
      bar.update(Math.floor((recording.progress() ?? 0) * STEPS), {
        rows: recording.facts().rows.toLocaleString('en'),
      });
    }
  } finally {
    bar.stop();
  }
}
