import { clip, type SampleBlock, type Stretch } from '@torquetwin/samples/block.js';
import type { SignalHistory } from '@torquetwin/samples/signal-history.js';
import { CLOCK_TOLERANCE_MS, DeviceClock, lagOf, type DeviceClockState, type HeldBlock } from './device-clock.js';
import { Timeline, type TimelineState } from './timeline.js';

/** How many samples of an overlap are compared with those that came before. */
const COMPARED = 32;
/** With nothing to tell them apart, an overlap up to this share of a block is jitter and not a repeat. */
const JITTER_SHARE = 0.25;

export type ClockFinding = 'reanchored' | 'stuck' | 'recovered' | 'jitter';

export interface AdmissionState {
  line: TimelineState;
  clock: DeviceClockState;
  /** Samples stamped in the future. */
  rejected: number;
  duplicates: number;
  /** The device's latest stamp, and a checksum of the values that came with it. */
  previous: { t0Ms: number; sum: number } | null;
}

/** Decides which samples of one signal are new, and when they were taken. */
export class Admission {
  readonly timeline: Timeline;
  readonly clock: DeviceClock;
  readonly state: AdmissionState;

  constructor(
    private readonly history: Pick<SignalHistory, 'read'>,
    private readonly onChange: boolean,
    private readonly report: (finding: ClockFinding, atMs: number) => void,
    saved?: AdmissionState,
  ) {
    this.timeline = new Timeline(saved?.line);
    this.clock = new DeviceClock(saved?.clock);
    this.state = saved ?? {
      line: this.timeline.state,
      clock: this.clock.state,
      rejected: 0,
      duplicates: 0,
      previous: null,
    };
  }

  admit(block: SampleBlock): Stretch[] {
    return block.clock === 'device' ? this.admitStamped(block) : this.place(block, block.clock === 'arrival');
  }

  private admitStamped(given: SampleBlock): Stretch[] {
    const { clock, timeline } = this;
    const { receivedAtMs } = given;
    if (clock.recovers(given)) this.report('recovered', receivedAtMs);
    const repeat = this.repeatOf(given);
    if (repeat === 'message') return this.drop(given);
    if (repeat === 'stamp' && given.t0Ms !== clock.state.stuckAtMs && clock.sticks(given)) {
      this.report('stuck', receivedAtMs);
    }
    const block = clock.correct(given);
    if (block.clock === 'arrival') return this.place(block, true);

    const overlaps = timeline.overlaps(block);
    const likeness = overlaps ? this.likenessOf(block) : 'other';
    const isNew = overlaps && timeline.advances(block.t0Ms) && this.isJitter(block, likeness);
    const isOff = Math.abs(lagOf(block)) > CLOCK_TOLERANCE_MS;
    const hasWaited = block.queued && isOff && lagOf(block) > 0 && (!overlaps || likeness === 'flat');
    const misfits = likeness !== 'same' && !hasWaited && (isOff || (overlaps && !isNew));
    if (misfits ? clock.doubt(given) : likeness !== 'same' && clock.continuesDoubt(given)) return this.reanchor(given);
    if (!misfits) clock.trust();
    if (isNew && !this.onChange) this.report('jitter', receivedAtMs);

    const present = this.withoutFuture(block);
    const stretches = present ? this.place(present, isNew) : [];
    if (misfits && stretches.length === 0) clock.hold({ block: given, countedAs: present ? 'duplicates' : 'rejected' });
    return stretches;
  }

  private reanchor(given: SampleBlock): Stretch[] {
    const held: HeldBlock[] = this.clock.reanchor();
    this.report('reanchored', given.receivedAtMs);
    for (const { block, countedAs } of held) {
      this.state[countedAs] = Math.max(0, this.state[countedAs] - block.values.length);
    }
    return [...held.map(({ block }) => block), given].flatMap((block) => this.place(this.clock.correct(block), true));
  }

  private repeatOf({ t0Ms, values }: SampleBlock): 'message' | 'stamp' | null {
    const { previous } = this.state;
    let sum = values.length;
    const step = Math.ceil(values.length / COMPARED);
    for (let i = 0; i < values.length; i += step) sum += (values[i]! || 0) * (i + 1);
    this.state.previous = { t0Ms, sum };
    if (previous?.t0Ms !== t0Ms) return null;
    return previous.sum === sum ? 'message' : 'stamp';
  }

  /** Whether the start of a block is what the signal already has at that time. A flat stretch proves nothing. */
  private likenessOf({ signal, t0Ms, periodMs, values }: SampleBlock): 'same' | 'flat' | 'other' {
    const halfMs = (periodMs ?? 0.01) / 2;
    const count = Math.min(values.length, COMPARED);
    const known = this.history
      .read(signal, t0Ms - halfMs, t0Ms + (2 * count - 1) * halfMs)
      .flatMap((waveform) => [...waveform.values.subarray(0, count)])
      .slice(0, count);
    // The archive may keep only single precision, and an implausible value as a bad one.
    const equal = known.every((value, i) => Number.isNaN(value) || Math.fround(value) === Math.fround(values[i]!));
    if (known.length === 0 || !equal) return 'other';
    return known.some((value) => !Object.is(value, known[0])) ? 'same' : 'flat';
  }

  private isJitter({ t0Ms, periodMs, values }: SampleBlock, likeness: 'same' | 'flat' | 'other'): boolean {
    if (likeness !== 'flat' || periodMs === null) return likeness !== 'same';
    return (this.timeline.state.newest?.endMs ?? t0Ms) - t0Ms <= JITTER_SHARE * values.length * periodMs;
  }

  private withoutFuture(block: SampleBlock): SampleBlock | null {
    if (lagOf(block) >= -CLOCK_TOLERANCE_MS) return block;
    const untilMs = block.receivedAtMs + CLOCK_TOLERANCE_MS;
    const present = clip({ ...block, periodMs: block.periodMs ?? 1 }, -Infinity, untilMs);
    this.state.rejected += block.values.length - (present?.values.length ?? 0);
    return present && { ...block, values: present.values };
  }

  private place(block: SampleBlock, isNew: boolean): Stretch[] {
    const stretches = this.timeline.place(block, isNew);
    if (block.imported) return stretches;
    this.state.duplicates += stretches.reduce((left, { values }) => left - values.length, block.values.length);
    return stretches;
  }

  private drop(block: SampleBlock): Stretch[] {
    const isFuture = this.clock.correct(block).t0Ms - block.receivedAtMs > CLOCK_TOLERANCE_MS;
    this.state[isFuture ? 'rejected' : 'duplicates'] += block.values.length;
    return [];
  }
}
