import { testDrive } from '@torquetwin/plant/drive.fixture.js';
import { T0, TwinRig } from '../twin.fixture.js';

/** An S450 (Tw 450 kNm, Ty 650 kNm) with no limiter. `more` is YAML. */
export function gaugeDrive(more = '', { speed = false } = {}) {
  const signal = (name: string, unit: string) => `${name}: { source: bus, topic: ${name}, unit: ${unit} }`;
  const signals = [signal('torque', 'kNm'), ...(speed ? [signal('speed', 'rpm')] : [])];
  return { ...testDrive(`signals: { ${signals.join(', ')} }\n${more}`), limiter: null };
}

/** A damped swing at 12 Hz that starts at `atMs` from nothing and settles at 1. */
export function swing(ms: number, atMs: number) {
  const seconds = (ms - atMs) / 1000;
  return seconds < 0 ? 0 : 1 - Math.exp(-6 * seconds) * Math.cos(2 * Math.PI * 12 * seconds);
}

/** Passes of 2 s at 200 kNm, from second 2 of every 6, which ring after the bite and the tail. */
export function rolling(ms: number) {
  return 200e3 * (swing(ms % 6000, 2000) - swing(ms % 6000, 4000));
}

/** What a gauge with up to 2 kNm of noise reads of a torque. */
export function gauged(lengthMs: number, torque: (ms: number) => number = rolling, periodMs = 1) {
  let seed = 7;
  return Float64Array.from({ length: lengthMs / periodMs }, (_, i) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return Math.round(torque(i * periodMs) + (seed / 2_147_483_647 - 0.5) * 4e3);
  });
}

interface Playing {
  drive?: ReturnType<typeof gaugeDrive>;
  periodMs?: number;
  /** Taken in turn. */
  blocks?: number[];
  restarts?: boolean;
  rpm?: (ms: number) => number;
}

export class GaugeRig extends TwinRig {
  /** Sends torque live from time 0, each block after the speed of its time. */
  static play(values: Float64Array, { drive, periodMs = 1, blocks = [100], restarts, rpm }: Playing = {}) {
    const rig = new GaugeRig(drive ?? gaugeDrive('', { speed: rpm !== undefined }));
    let speedMs = 0;
    for (let at = 0, turn = 0; at < values.length; turn++) {
      const block = values.slice(at, at + blocks[turn % blocks.length]!);
      rig.until((at + block.length) * periodMs);
      for (; rpm && speedMs < rig.nowMs; speedMs += 100) rig.send('speed', speedMs, 100, [rpm(speedMs)]);
      rig.send('torque', at * periodMs, periodMs, block);
      at += block.length;
      if (restarts && turn % 5 === 0) rig.restart();
    }
    rig.apply({ type: 'tick', nowMs: T0 + rig.nowMs });
    return rig;
  }

  get life() {
    return this.twin.state().life;
  }

  /** The latest word on each fault. */
  get items() {
    const all = this.of('sensor-fault').map(({ fault }) => [fault.kind + fault.startAt, fault] as const);
    return [...new Map(all).values()].sort((a, b) => a.startAt.localeCompare(b.startAt));
  }

  /** Each as `[kind, from, to]`, in ms. */
  get faults() {
    return this.items.map(({ kind, startAt, endAt }) => [kind, Date.parse(startAt) - T0, Date.parse(endAt) - T0]);
  }

  samples(signal: string) {
    return this.of('stretch').flatMap(({ stretch }) => (stretch.signal === signal ? [...stretch.values] : []));
  }
}
