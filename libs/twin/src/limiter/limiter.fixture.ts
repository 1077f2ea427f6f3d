import type { AlarmKind } from '@torquetwin/contracts/alarm-kinds.js';
import { NO_FACTS, type DriveFacts } from '@torquetwin/contracts/maintenance.js';
import { testDrive } from '@torquetwin/plant/drive.fixture.js';
import { T0, TwinRig } from '../twin.fixture.js';

/** A signal over time in ms. Null is a sample that is never sent. */
export type Course = (ms: number) => number | null;

/** Holds each value from its time on. */
export function steps(first: number | null, ...changes: [atMs: number, value: number | null][]): Course {
  return (ms) => {
    const change = changes.findLast(([atMs]) => atMs <= ms);
    return change ? change[1] : first;
  };
}

/** Straight lines between points, and level beyond them. */
export function ramps(...points: [atMs: number, value: number][]): Course {
  return (ms) => {
    const next = points.findIndex(([atMs]) => atMs > ms);
    if (next <= 0) return points.at(next)![1];
    const [[x0, y0], [x1, y1]] = [points[next - 1]!, points[next]!];
    return y0 + ((y1 - y0) * (ms - x0)) / (x1 - x0);
  };
}

/** Rolling at 200 kNm, a jam that reaches `peakNm` at 5 s, and a collapse within 10 ms. */
export const jam = (peakNm: number) => ramps([4800, 200e3], [5000, peakNm], [5010, 0]);
/** The oil escapes in the same 10 ms. */
export const DUMP = ramps([5000, 80], [5010, 0]);

export interface Message {
  signal: string;
  atMs: number;
  periodMs: number;
  values: number[];
  arrivesMs: number;
}

export interface Wire {
  periodMs?: number;
  /** Samples in a message. */
  size?: number;
  /** When a message that is complete at a time arrives; at the latest, when the play ends. */
  arrives?: (completeMs: number) => number;
}

/** Torque comes at 1 kHz in blocks of 100 ms, and anything else as a lone value every 50 ms. */
export function messagesOf(signal: string, course: Course, fromMs: number, toMs: number, wire: Wire = {}): Message[] {
  const { periodMs = signal === 'torque' ? 1 : 50, size = signal === 'torque' ? 100 : 1 } = wire;
  const messages: Message[] = [];
  for (let atMs = fromMs; atMs < toMs; atMs += size * periodMs) {
    const count = Math.min(size, Math.ceil((toMs - atMs) / periodMs));
    const values = Array.from({ length: count }, (_, i) => course(atMs + i * periodMs));
    const completeMs = atMs + (count - 1) * periodMs;
    if (values.includes(null)) continue;
    messages.push({
      signal,
      atMs,
      periodMs,
      values: values as number[],
      arrivesMs: Math.min(toMs, wire.arrives?.(completeMs) ?? completeMs),
    });
  }
  return messages;
}

export const NO_SENSOR = 'signals: { torque: { source: bus, topic: t, unit: kNm } }';

/** A limiter set to 480 kNm at 80 MPa, in front of a joint with Tw 450 and Ty 650 kNm. */
export class LimiterRig extends TwinRig {
  /** Each state that the limiter has shown after a message, in order. */
  readonly states: string[] = [];

  private playedMs = 0;

  constructor(overrides: Parameters<typeof testDrive>[0] = {}) {
    super(testDrive(overrides));
  }

  /** Plays signals from where the last call stopped. */
  play(toMs: number, courses: Record<string, Course>, wires: Record<string, Wire> = {}, afterEach?: () => void) {
    const all = Object.entries(courses).flatMap(([name, each]) =>
      messagesOf(name, each, this.playedMs, toMs, wires[name]),
    );
    this.playedMs = toMs;
    this.deliver(all, afterEach);
    this.until(toMs);
    return this;
  }

  deliver(messages: Message[], afterEach?: () => void) {
    for (const { signal, atMs, periodMs, values, arrivesMs } of messages.toSorted(
      (a, b) => a.arrivesMs - b.arrivesMs,
    )) {
      this.until(arrivesMs);
      this.send(signal, atMs, values.length === 1 && periodMs >= 20 ? null : periodMs, values);
      const state = this.twin.limiter.state()?.state;
      if (state && state !== this.states.at(-1) && (this.states.length > 0 || state !== 'unknown'))
        this.states.push(state);
      afterEach?.();
    }
  }

  record(facts: Partial<DriveFacts>) {
    this.apply({ type: 'facts', facts: { ...NO_FACTS, ...this.twin.facts(), ...facts } });
  }

  readGauge(pressureMPa: number) {
    this.record({ gaugeReading: { atMs: T0 + this.nowMs, pressureMPa } });
  }

  get limiter() {
    return this.twin.limiter.state()!;
  }

  /** The last word on each release, withdrawn ones too. */
  releases() {
    return [...new Map(this.of('release').map(({ release }) => [release.id, release])).values()];
  }

  eventKinds() {
    return this.of('event').flatMap(({ event }) => (event.type === 'release' ? [event.kind] : []));
  }

  /** The kinds that have ever been raised, sorted; `signal-lost` is not the limiter's. */
  raised() {
    const kinds = this.conditions().flatMap(({ kind, active }) => (active && kind !== 'signal-lost' ? [kind] : []));
    return [...new Set(kinds)].sort();
  }

  /** When an alarm came and went, in ms after the start. */
  edges(kind: AlarmKind) {
    const all = this.conditions(kind);
    return all
      .filter(({ active }, i) => active !== (all[i - 1]?.active ?? false))
      .map(({ atMs }) => Math.round(atMs - T0));
  }

  said(kind: AlarmKind) {
    return this.conditions(kind).findLast((condition) => condition.active);
  }
}

/** Noise of up to `size` either way, which is the same at the same time. */
export function withNoise(course: Course, size: number): Course {
  return (ms) => {
    const value = course(ms);
    return value === null ? null : value + size * ((Math.sin(ms * 12.9898 + 1) * 43_758.5453) % 1);
  };
}

/** A sensor that updates every `everyMs`, however often it is polled. */
export function held(course: Course, everyMs: number): Course {
  return (ms) => course(Math.floor(ms / everyMs) * everyMs);
}

export function delayed(course: Course, byMs: number): Course {
  return (ms) => course(ms - byMs);
}

/** Reads `value` from one time up to another. */
export function except(course: Course, fromMs: number, toMs: number, value: number | null): Course {
  return (ms) => (ms >= fromMs && ms < toMs ? value : course(ms));
}
