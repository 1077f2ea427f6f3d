import type { Limiter } from '@torquetwin/plant/plant.js';
import { clip, endMs, type Stretch, type Waveform } from '@torquetwin/samples/block.js';
import type { StageContext } from '../stage.js';
import { MAX_WAIT_MS } from './limiter-context.js';
import { MAX_DROPOUT_MS } from './limiter-load.js';

/** An idle level up to this share of the set torque may be friction, which the limiter does carry. */
const MAX_FRICTION_SHARE = 0.03;

/** A drive's torque as it goes into the sum. A zero error must be taken out first, since the sum loses its sign. */
export function withoutZeroError<Torque extends Waveform>(context: StageContext, torque: Torque): Torque {
  const { limiter } = context.drive;
  const frictionNm = limiter ? (MAX_FRICTION_SHARE * limiter.setTorqueNm) / limiter.torqueRatio : 0;
  const [idleNm, zeroNm] = [context.idleNmAt(torque.t0Ms), context.zeroNmAt(torque.t0Ms)];
  const errorNm = Math.min(Math.max(zeroNm, idleNm - frictionNm), idleNm + frictionNm);
  const offsetNm = idleNm === 0 ? zeroNm : errorNm;
  return offsetNm === 0 ? torque : { ...torque, values: torque.values.map((value) => value - offsetNm) };
}

export interface SharedLoadState {
  /** The holder's torque has been summed up to this time. */
  summedMs: number;
  /** By drive: torque that has come and may still be needed, oldest first. */
  waiting: Map<string, Waveform[]>;
  /** When the holder's torque last came, on the daemon's clock. */
  heardMs: number;
  /** The drives whose torque was missing from the latest sum. */
  missing: string[];
  /** By drive: the latest time at which its torque was good. */
  goodMs?: Record<string, number>;
}

/**
 * The torque through a limiter that several drives share, at the sampling times of the drive that has it. Magnitudes
 * are added, because the gauges on a top and a bottom spindle may have opposite signs.
 */
export class SharedLoad {
  constructor(
    private readonly context: StageContext,
    private readonly sharedBy: NonNullable<Limiter['sharedBy']>,
    readonly state: SharedLoadState = { summedMs: -Infinity, waiting: new Map(), heardMs: 0, missing: [] },
  ) {}

  addOwn(stretch: Stretch): void {
    const { state } = this;
    if (state.summedMs === -Infinity) state.summedMs = stretch.t0Ms;
    state.heardMs = this.context.nowMs();
    this.sum();
  }

  /** The others' torque of that time is no longer at hand, so it is taken to equal the holder's. */
  addLate(stretch: Stretch): void {
    const own = clip(withoutZeroError(this.context, stretch), -Infinity, this.state.summedMs);
    if (!own) return;
    const ratio = this.sharedBy.reduce((sum, { torqueRatio }) => sum + torqueRatio, 0);
    const values = own.values.map((value) => ratio * Math.abs(value));
    this.context.derive({ ...own, values, signal: 'limiterTorque', late: true });
  }

  addOther(driveId: string, stretch: Stretch): void {
    const kept = (this.state.waiting.get(driveId) ?? []).filter((each) => endMs(each) > endMs(stretch) - MAX_WAIT_MS);
    this.state.waiting.set(driveId, [...kept, stretch]);
    this.sum();
  }

  /** Sums as far as every drive's torque has come. A drive that has fallen behind is not waited for. */
  sum(ended = false): void {
    const { context, state } = this;
    const ownMs = context.newestMs('torque') ?? -Infinity;
    if (ownMs <= state.summedMs || state.summedMs === -Infinity) return;
    const staleMs = context.staleAfterMs('torque');
    const patient = !ended && context.nowMs() - state.heardMs <= staleMs;
    let toMs = ownMs;
    for (const { driveId } of patient ? this.sharedBy.slice(1) : []) {
      const newest = state.waiting.get(driveId)?.at(-1);
      const untilMs = newest ? endMs(newest) : state.missing.includes(driveId) ? -Infinity : state.summedMs;
      if (ownMs - untilMs <= staleMs) toMs = Math.min(toMs, untilMs);
    }
    if (toMs <= state.summedMs) return;
    for (const own of context.history.read('torque', state.summedMs, toMs)) {
      context.derive({
        ...own,
        values: this.sumAt(withoutZeroError(context, own)),
        signal: 'limiterTorque',
        late: false,
      });
    }
    state.summedMs = toMs;
    for (const [driveId, waveforms] of state.waiting) {
      const first = waveforms.findLastIndex(({ t0Ms }) => t0Ms <= toMs);
      if (first > 0) state.waiting.set(driveId, waveforms.slice(first));
    }
  }

  rewind(): void {
    Object.assign(this.state, { summedMs: -Infinity, waiting: new Map(), goodMs: {} });
  }

  /**
   * Where a drive's torque is missing or stays bad, it is taken to equal the holder's. A spike or a dropout makes the
   * sum bad instead, since that guess would look like a sudden change of load.
   */
  private sumAt({ t0Ms, periodMs, values }: Waveform): Float64Array {
    const [holder, ...others] = this.sharedBy;
    const sums = values.map((value) => holder!.torqueRatio * Math.abs(value));
    const goodMs = (this.state.goodMs ??= {});
    this.state.missing = [];
    for (const { driveId, torqueRatio } of others) {
      const waveforms = this.state.waiting.get(driveId) ?? [];
      let index = 0;
      let lastGoodMs = goodMs[driveId] ?? -Infinity;
      let assumed = false;
      for (let i = 0; i < values.length; i++) {
        const atMs = t0Ms + i * periodMs;
        while ((waveforms[index + 1]?.t0Ms ?? Infinity) <= atMs + 0.002) index++;
        const held = heldIn(waveforms[index], atMs);
        if (held !== null && !Number.isNaN(held)) lastGoodMs = atMs;
        assumed = held === null || atMs - lastGoodMs > MAX_DROPOUT_MS;
        sums[i]! += torqueRatio * Math.abs(assumed ? values[i]! : held!);
      }
      goodMs[driveId] = lastGoodMs;
      if (assumed) this.state.missing.push(driveId);
    }
    return sums;
  }
}

/** The last sample is held for one period more, so that jitter between two messages is no gap. */
function heldIn(waveform: Waveform | undefined, atMs: number): number | null {
  if (!waveform) return null;
  const { t0Ms, periodMs, values } = waveform;
  const index = Math.floor((atMs - t0Ms + 0.002) / periodMs);
  return index < 0 || index > values.length ? null : values[Math.min(index, values.length - 1)]!;
}
