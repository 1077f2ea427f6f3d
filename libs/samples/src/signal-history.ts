import { clip, countBefore, endMs, type Stretch, type Waveform } from './block.js';

/** Whole stored waveforms of a signal that reach into a span, oldest first. */
export type Archive = (signal: string, fromMs: number, toMs: number) => Waveform[];

export interface HeldSample {
  atMs: number;
  /** NaN for a bad sample. */
  value: number;
}

interface Track {
  /** Oldest first. */
  waveforms: Waveform[];
  /** Memory has everything from this time on; what is older may be in the archive only. */
  completeFromMs: number;
}

/**
 * The samples that one drive has accepted, for whatever must look back: the pressure at a torque sample's time, the
 * torque around a pressure drop. Recent ones are in memory and older ones in the archive, so a checkpoint need not
 * carry them, and the answers are the same after a restart (to single precision or better).
 */
export class SignalHistory {
  private readonly tracks = new Map<string, Track>();

  constructor(private readonly archive: Archive | null = null) {}

  append(stretch: Stretch): void {
    let track = this.tracks.get(stretch.signal);
    if (!track) this.tracks.set(stretch.signal, (track = { waveforms: [], completeFromMs: Infinity }));
    if (!stretch.late && track.completeFromMs === Infinity) track.completeFromMs = stretch.t0Ms;
    track.waveforms.splice(countStartedBy(track.waveforms, stretch.t0Ms), 0, stretch);
  }

  /** The samples stamped from `fromMs` up to, but not at, `toMs`, oldest first. Do not write to them. */
  read(signal: string, fromMs: number, toMs: number): Waveform[] {
    return this.reaching(signal, fromMs, toMs).flatMap((waveform) => clip(waveform, fromMs, toMs) ?? []);
  }

  /** The latest sample stamped at or before a time, unless it is more than `maxAgeMs` older than that. */
  heldAt(signal: string, atMs: number, maxAgeMs: number): HeldSample | null {
    const track = this.tracks.get(signal);
    const recent = track?.waveforms[countStartedBy(track.waveforms, atMs) - 1];
    const waveform =
      track && recent && recent.t0Ms >= track.completeFromMs
        ? recent
        : this.reaching(signal, atMs - maxAgeMs, atMs + 1).findLast(({ t0Ms }) => t0Ms <= atMs);
    if (!waveform) return null;
    const index = Math.max(0, countBefore(waveform, atMs + 0.002) - 1);
    const sampleAtMs = waveform.t0Ms + index * waveform.periodMs;
    return atMs - sampleAtMs > maxAgeMs ? null : { atMs: sampleAtMs, value: waveform.values[index]! };
  }

  /** Frees all but the last `keepMs` of each signal. With an archive, call it only when that has everything. */
  trim(keepMs: number): void {
    for (const track of this.tracks.values()) {
      const newest = track.waveforms.at(-1);
      if (!newest) continue;
      const surplus = countStartedBy(track.waveforms, endMs(newest) - keepMs) - 1;
      if (surplus <= 0) continue;
      track.waveforms.splice(0, surplus);
      track.completeFromMs = Math.max(track.completeFromMs, track.waveforms[0]!.t0Ms);
    }
  }

  /** For a step back of the daemon's clock: what is in memory would be taken for newer than the samples to come. */
  forget(): void {
    this.tracks.clear();
  }

  private reaching(signal: string, fromMs: number, toMs: number): Waveform[] {
    const { waveforms, completeFromMs } = this.tracks.get(signal) ?? { waveforms: [], completeFromMs: Infinity };
    const recent = waveforms.slice(Math.max(0, countStartedBy(waveforms, fromMs) - 1), countStartedBy(waveforms, toMs));
    if (!this.archive || fromMs >= completeFromMs) return recent;
    const inMemory = new Set(recent.map(({ t0Ms }) => t0Ms));
    const stored = this.archive(signal, fromMs, Math.min(toMs, completeFromMs)).filter(
      ({ t0Ms }) => !inMemory.has(t0Ms),
    );
    return [...stored, ...recent].sort((a, b) => a.t0Ms - b.t0Ms);
  }
}

/** How many of the sorted waveforms start at or before a time. */
function countStartedBy(waveforms: readonly Waveform[], atMs: number): number {
  let low = 0;
  let high = waveforms.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (waveforms[middle]!.t0Ms <= atMs) low = middle + 1;
    else high = middle;
  }
  return low;
}
