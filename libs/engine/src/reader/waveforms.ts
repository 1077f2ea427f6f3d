import type { Archive } from '@torquetwin/samples/signal-history.js';
import type { Tables } from '@torquetwin/storage/tables.js';
import { mergeWaveforms, waveformsOf } from '../checkpoint/batch.js';
import type { UnsavedSeries } from '../checkpoint/unsaved.js';

/** Reads a drive's whole waveforms that reach into a span, with those that were not saved when the query was made. */
export function waveformReader({ waveforms }: Tables, driveId: string, unsaved: UnsavedSeries[]): Archive {
  return (signal, fromMs, toMs) => {
    const more = unsaved.flatMap(({ series }) => (series.signal === signal ? waveformsOf(series) : []));
    return mergeWaveforms(waveforms.read(driveId, signal, fromMs, toMs), more, fromMs, toMs);
  };
}
