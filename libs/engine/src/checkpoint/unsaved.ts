import type { Stretch, Waveform } from '@torquetwin/samples/block.js';
import { decodeState } from '@torquetwin/storage/saved-states.js';
import { Buckets } from '@torquetwin/storage/series/buckets.js';
import type { Tables } from '@torquetwin/storage/tables.js';
import type { Fact, Step } from '../steps.js';
import {
  factsOf,
  mergeWaveforms,
  packWaveforms,
  waveformsOf,
  type Batch,
  type DriveFact,
  type PackedSeries,
} from './batch.js';
import { SEQUENCE_KEY } from './saved.js';

const BYTES_PER_STRETCH = 300;

interface OpenSeries {
  waveforms: Waveform[];
  overflow: Buckets;
}

/** Part of a batch, for a query that must see what is not saved yet. */
export interface UnsavedSeries {
  sequence: number;
  series: PackedSeries;
}

/** The writer's queue: what has come out of the pipeline, until the writer says that it is stored. */
export class Unsaved {
  /** Waveforms wait up to this size. After that only their trend is kept. */
  maxBytes = Infinity;
  savedSequence: number;
  /** The last row of load history in the saved batches. The database may be a checkpoint ahead of this. */
  lastLoadHourId: number;
  /** The batch with the latest fact, as against samples. */
  lastFactSequence = 0;
  /** How many samples have been kept as a trend alone. */
  thinnedSamples = 0;

  private sealed: { batch: Batch; bytes: number }[] = [];
  private series = new Map<string, Map<string, OpenSeries>>();
  private open: DriveFact[] = [];
  private openBytes = 0;
  private sealedBytes = 0;
  private sequence: number;

  constructor(private readonly tables: Pick<Tables, 'states' | 'waveforms' | 'loadHours'>) {
    this.savedSequence = (tables.states.load(SEQUENCE_KEY) as number | undefined) ?? 0;
    this.lastLoadHourId = tables.loadHours.lastId();
    this.sequence = this.savedSequence + 1;
  }

  add({ driveId, facts }: Step): void {
    for (const fact of facts) {
      if (fact.type === 'stretch') this.addSamples(driveId!, fact.stretch);
      else if (fact.type !== 'shared-torque' && fact.type !== 'shared-limiter') {
        this.open.push({ driveId, fact });
        this.lastFactSequence = this.sequence;
      }
    }
  }

  /** Ends the open batch. Gives every batch that is not saved, oldest first. */
  seal(): Batch[] {
    const series = [...this.series].flatMap(([driveId, signals]) =>
      [...signals].map(([signal, open]) => pack(driveId, signal, open)),
    );
    this.sealed.push({ batch: { sequence: this.sequence++, series, facts: this.open }, bytes: this.openBytes });
    this.sealedBytes += this.openBytes;
    [this.series, this.open, this.openBytes] = [new Map<string, Map<string, OpenSeries>>(), [], 0];
    return this.sealed.map(({ batch }) => batch);
  }

  /** Every sealed batch is in the database. */
  saved(lastLoadHourId: number): void {
    [this.savedSequence, this.lastLoadHourId] = [this.sequence - 1, lastLoadHourId];
    [this.sealed, this.sealedBytes] = [[], 0];
  }

  facts<Type extends Fact['type']>(type: Type): DriveFact<Type>[] {
    return [...this.sealed.flatMap(({ batch }) => factsOf(batch.facts, type)), ...factsOf(this.open, type)];
  }

  /** The latest state under a key, saved or not. Undefined when there is none. */
  state(key: string): unknown {
    const latest = this.facts('state').findLast(({ fact }) => fact.key === key);
    return latest ? decodeState(Buffer.from(latest.fact.state, 'base64')) : this.tables.states.load(key);
  }

  /** The whole waveforms that reach into a span, saved or not. A twin cannot wait, so this thread reads them itself. */
  waveforms(driveId: string, signal: string, fromMs: number, toMs: number): Waveform[] {
    const sealed = this.sealedSeries(driveId, signal).flatMap(({ series }) => waveformsOf(series));
    const unsaved = sealed.concat(this.series.get(driveId)?.get(signal)?.waveforms ?? []);
    return mergeWaveforms(this.tables.waveforms.read(driveId, signal, fromMs, toMs), unsaved, fromMs, toMs);
  }

  /** Of one signal of a drive, or of all its signals. */
  seriesOf(driveId: string, signal?: string): UnsavedSeries[] {
    const open = [...(this.series.get(driveId) ?? [])]
      .filter(([name]) => name === (signal ?? name))
      .map(([name, series]) => ({ sequence: this.sequence, series: pack(driveId, name, series) }));
    return [...this.sealedSeries(driveId, signal), ...open];
  }

  private sealedSeries(driveId: string, signal?: string): UnsavedSeries[] {
    return this.sealed.flatMap(({ batch: { sequence, series } }) =>
      series
        .filter((each) => each.driveId === driveId && each.signal === (signal ?? each.signal))
        .map((each) => ({ sequence, series: each })),
    );
  }

  private addSamples(driveId: string, stretch: Stretch): void {
    let signals = this.series.get(driveId);
    if (!signals) this.series.set(driveId, (signals = new Map<string, OpenSeries>()));
    let open = signals.get(stretch.signal);
    if (!open) signals.set(stretch.signal, (open = { waveforms: [], overflow: new Buckets(1000) }));
    if (this.sealedBytes + this.openBytes > this.maxBytes) {
      open.overflow.addSamples(stretch);
      this.thinnedSamples += stretch.values.length;
      return;
    }
    open.waveforms.push(stretch);
    this.openBytes += stretch.values.byteLength + BYTES_PER_STRETCH;
  }
}

function pack(driveId: string, signal: string, { waveforms, overflow }: OpenSeries): PackedSeries {
  return { driveId, signal, seconds: overflow.byStartMs, ...packWaveforms(waveforms) };
}
