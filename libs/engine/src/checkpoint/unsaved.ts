import type { Stretch, Waveform } from '@torquetwin/samples/block.js';
import { decodeState } from '@torquetwin/storage/saved-states.js';
import { Buckets } from '@torquetwin/storage/series/buckets.js';
import type { Tables } from '@torquetwin/storage/tables.js';
import type { Fact, Step } from '../steps.js';
import {
  factsOf,
  mergeWaveforms,
  packWaveforms,
  type Allocate,
  type Batch,
  type DriveFact,
  type PackedSeries,
} from './batch.js';
import { savedSequence } from './saved.js';

/** What a block costs beside its values. */
const BYTES_PER_WAVEFORM = 300;
/** Of all signals together. Each takes about 100 bytes. */
const MAX_OVERFLOW_SECONDS = 300_000;

const MIN_SHARED_BYTES = 2 ** 20;

interface Series {
  waveforms: Waveform[];
  /** The trend of the samples that came while the queue was full. */
  overflow: Buckets;
}

/** A batch as it is collected. */
class Part {
  readonly series = new Map<string, Map<string, Series>>();
  facts: DriveFact[] = [];
  bytes = 0;
  overflowSeconds = 0;

  constructor(public sequence: number) {}

  seriesOf(driveId: string, signal: string): Series {
    let signals = this.series.get(driveId);
    if (!signals) this.series.set(driveId, (signals = new Map<string, Series>()));
    let series = signals.get(signal);
    if (!series) signals.set(signal, (series = { waveforms: [], overflow: new Buckets(1000) }));
    return series;
  }

  pack(driveId: string, allocate: Allocate, only?: string): PackedSeries[] {
    return [...(this.series.get(driveId) ?? [])]
      .filter(([signal]) => signal === (only ?? signal))
      .map(([signal, { waveforms, overflow }]) => ({
        driveId,
        signal,
        seconds: overflow.byStartMs,
        ...packWaveforms(waveforms, allocate),
      }));
  }

  append(later: Part): void {
    for (const [driveId, signals] of later.series) {
      for (const [signal, { waveforms, overflow }] of signals) {
        const series = this.seriesOf(driveId, signal);
        series.waveforms = series.waveforms.concat(waveforms);
        for (const [atMs, bucket] of overflow.byStartMs) series.overflow.add(atMs, bucket);
      }
    }
    this.facts = this.facts.concat(later.facts);
    this.bytes += later.bytes;
    this.overflowSeconds += later.overflowSeconds;
    this.sequence = later.sequence;
  }
}

/** Part of a batch, for a query that must see what is not saved yet. */
export interface UnsavedSeries {
  sequence: number;
  series: PackedSeries;
}

/**
 * The writer's queue: what has come out of the pipeline, until the writer says that it is stored. When it is full,
 * samples are kept as a trend alone, and then not at all. The twin has counted them either way, and no fact is dropped.
 */
export class Unsaved {
  /** Waveforms wait up to this size. */
  maxBytes = Infinity;
  savedSequence: number;
  /** The last row of load history in the saved batches. The database may be a checkpoint ahead of this. */
  lastLoadHourId: number;
  /** The batch with the latest fact, as against samples. */
  lastFactSequence = 0;
  /** How many samples have found the queue full, and how many of those are missing from the trend too. */
  overflow = { samples: 0, withoutTrend: 0 };

  /** The batch that the writer has. */
  private sealed: Part | null = null;
  private open: Part;
  /** Holds the sealed batch's samples. Both threads see it and each batch uses it again, so none is copied or collected. */
  private shared = new SharedArrayBuffer(0);

  constructor(private readonly tables: Pick<Tables, 'states' | 'waveforms' | 'loadHours'>) {
    this.savedSequence = savedSequence(tables);
    this.lastLoadHourId = tables.loadHours.lastId();
    this.open = new Part(this.savedSequence + 1);
  }

  add({ driveId, facts }: Step): void {
    for (const fact of facts) {
      if (fact.type === 'stretch') this.addSamples(driveId!, fact.stretch);
      else if (fact.type !== 'shared-torque' && fact.type !== 'shared-limiter') {
        this.open.facts.push({ driveId, fact });
        this.lastFactSequence = this.open.sequence;
      }
    }
  }

  /** Ends the open batch. Call `saved` or `failed` before the next one. */
  seal(): Batch {
    const part = (this.sealed = this.open);
    this.open = new Part(part.sequence + 1);
    if (part.bytes > this.shared.byteLength || 4 * part.bytes < this.shared.byteLength - MIN_SHARED_BYTES) {
      this.shared = new SharedArrayBuffer(Math.max(MIN_SHARED_BYTES, 2 * part.bytes));
    }
    let offset = 0;
    const allocate = (count: number): Float64Array =>
      new Float64Array(this.shared, (offset += 8 * count) - 8 * count, count);
    return {
      sequence: part.sequence,
      series: [...part.series.keys()].flatMap((id) => part.pack(id, allocate)),
      facts: part.facts,
    };
  }

  saved(lastLoadHourId: number): void {
    [this.savedSequence, this.lastLoadHourId, this.sealed] = [this.sealed!.sequence, lastLoadHourId, null];
  }

  /** The sealed batch was not stored, and becomes the start of the next. */
  failed(): void {
    const { sealed } = this;
    if (!sealed) return;
    sealed.append(this.open);
    [this.open, this.sealed] = [sealed, null];
  }

  facts<Type extends Fact['type']>(type: Type): DriveFact<Type>[] {
    return this.parts().flatMap(({ facts }) => factsOf(facts, type));
  }

  /** The latest state under a key, saved or not. Undefined when there is none. */
  state(key: string): unknown {
    const latest = this.facts('state').findLast(({ fact }) => fact.key === key);
    return latest ? decodeState(Buffer.from(latest.fact.state, 'base64')) : this.tables.states.load(key);
  }

  /** The whole waveforms that reach into a span, saved or not. A twin cannot wait, so this thread reads them itself. */
  waveforms(driveId: string, signal: string, fromMs: number, toMs: number): Waveform[] {
    const unsaved = this.parts().flatMap(({ series }) => series.get(driveId)?.get(signal)?.waveforms ?? []);
    return mergeWaveforms(this.tables.waveforms.read(driveId, signal, fromMs, toMs), unsaved, fromMs, toMs);
  }

  /** Of one signal of a drive, or of all its signals. */
  seriesOf(driveId: string, signal?: string): UnsavedSeries[] {
    return this.parts().flatMap((part) =>
      part
        .pack(driveId, (count) => new Float64Array(count), signal)
        .map((series) => ({ sequence: part.sequence, series })),
    );
  }

  private parts(): Part[] {
    return this.sealed ? [this.sealed, this.open] : [this.open];
  }

  private addSamples(driveId: string, stretch: Stretch): void {
    const { open, sealed } = this;
    const { waveforms, overflow } = open.seriesOf(driveId, stretch.signal);
    if (open.bytes + (sealed?.bytes ?? 0) <= this.maxBytes) {
      waveforms.push(stretch);
      open.bytes += stretch.values.byteLength + BYTES_PER_WAVEFORM;
      return;
    }
    this.overflow.samples += stretch.values.length;
    if (open.overflowSeconds + (sealed?.overflowSeconds ?? 0) >= MAX_OVERFLOW_SECONDS) {
      this.overflow.withoutTrend += stretch.values.length;
      return;
    }
    const before = overflow.byStartMs.size;
    overflow.addSamples(stretch);
    open.overflowSeconds += overflow.byStartMs.size - before;
  }
}
