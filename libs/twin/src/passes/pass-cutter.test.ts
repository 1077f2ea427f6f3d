import { testDrive } from '@torquetwin/plant/drive.fixture.js';
import { describe, expect, it } from 'vitest';
import { PassCutter } from './pass-cutter.js';
import { passRules } from './pass-rules.js';
import { passTorque, textbookTaf, withNoise } from './pass.fixture.js';

type Knot = [seconds: number, kNm: number];

/** 1 kHz torque along straight lines between knots. The drive's size is its fatigue limit, 450 kNm. */
function line(...knots: Knot[]): number[] {
  return knots.slice(1).flatMap(([to, toKNm], n) => {
    const [from, fromKNm] = knots[n]!;
    const length = Math.round((to - from) * 1000);
    return Array.from({ length }, (_, i) => 1000 * (fromKNm + ((toKNm - fromKNm) * i) / length));
  });
}

const flat = (from: number, to: number, kNm: number): Knot[] => [
  [from, 0],
  [from, kNm],
  [to, kNm],
  [to, 0],
];
const record = (seconds: number, ...knots: Knot[]) => line([0, 0], ...knots, [seconds, 0]);
const plus = (values: number[], kNmAt: (seconds: number) => number) =>
  values.map((nm, i) => nm + 1000 * kNmAt(i / 1000));
const wave =
  (kNm: number, hz: number, phase = 0) =>
  (seconds: number) =>
    kNm * Math.sin(2 * Math.PI * hz * seconds + phase);
const ringFrom = (from: number, kNm: number, hz: number, damping: number) => (seconds: number) =>
  seconds < from
    ? 0
    : wave(kNm, hz, Math.PI / 2)(seconds - from) * Math.exp(-2 * Math.PI * hz * damping * (seconds - from));

/** In blocks, it restarts after each. */
function cut(values: number[], { plant = '', block = values.length, zeroNm = 0, periodMs = 1 } = {}) {
  const rules = passRules(plant ? testDrive(plant) : testDrive())!;
  const context = { releaseTorqueNmAt: () => null, zeroNmAt: () => zeroNm, productChangeAfter: () => Infinity };
  let cutter = new PassCutter(rules, context);
  const passes = [];
  for (let i = 0; i < values.length; i += block) {
    passes.push(
      ...cutter.push({ t0Ms: i * periodMs, periodMs, values: Float64Array.from(values.slice(i, i + block)) }),
    );
    cutter = new PassCutter(rules, context, structuredClone(cutter.save()));
  }
  const last = cutter.unfinished();
  return last ? [...passes, last] : passes;
}

/** Starts and ends, to a tenth of a second. */
function spans(...args: Parameters<typeof cut>) {
  return cut(...args).map(({ startMs, durationMs }) =>
    [startMs, startMs + durationMs].map((ms) => Math.round(ms / 100) / 10),
  );
}

describe('with no settings', () => {
  const three = record(20, ...flat(3, 5, 250), ...flat(9, 9.1, -300), ...flat(13, 17, 120));
  const threeSpans = [
    [3, 5],
    [9, 9.1],
    [13, 17],
  ];

  it('takes friction that changes its sign at a reversal for no pass, but a light load the other way for one', () => {
    const idling = (kNm: number) => line([0, 15], [5, 15], [5, kNm], [6.5, kNm], [6.5, 0], [10, 0]);
    expect(spans(idling(-15))).toEqual([]);
    expect(spans(idling(-40))).toEqual([[5, 6.5]]);
  });

  it.each([1, 2, 10])('finds a pass of 0.08 s at a period of %i ms, and no blow of 0.04 s', (periodMs) => {
    const values = record(6, ...flat(1, 1.08, 60), ...flat(3, 3.04, -400)).filter((_, i) => i % periodMs === 0);
    expect(cut(values, { periodMs })).toMatchObject([
      { startMs: 1000, durationMs: 80, steadyNm: 60e3, bite: { taf: null } },
    ]);
  });

  it.each([
    ['hum of 50 Hz', wave(35, 50)],
    ['hum of 60 Hz', wave(35, 60)],
    ['ripple that begins on its crest', wave(45, 0.8, Math.PI / 2)],
    ['a rising zero', (seconds: number) => 3 * seconds],
    ['a falling zero', (seconds: number) => -3 * seconds],
  ])('sees through %s', (_, dirt) => {
    expect(spans(withNoise(plus(three, dirt), 1500))).toEqual(threeSpans);
  });

  it('sees through noise of 4 % of the size, at 100 Hz too', () => {
    const values = withNoise(three, 18e3);
    expect(spans(values)).toEqual(threeSpans);
    expect(
      spans(
        values.filter((_, i) => i % 10 === 0),
        { periodMs: 10 },
      ),
    ).toEqual(threeSpans);
  });

  it('gives the idle level under ripple, and the direction of the load over it', () => {
    const values = plus(
      record(24, ...flat(5, 7, 200), ...flat(11.3, 13, 200), ...flat(17.7, 19, -200)),
      (seconds) => 25 + wave(30, 0.7)(seconds),
    );
    const passes = cut(values);
    expect(passes.map(({ forward }) => forward)).toEqual([true, true, false]);
    for (const { idleNm } of passes) expect(Math.abs(idleNm! - 25e3)).toBeLessThan(3e3);
  });

  it('takes the hump of a reversal for no pass', () => {
    const friction = line([0, -15], [4, -15], [4.6, 45], [5.2, 15], [12, 15]);
    const passes = cut(
      plus(
        record(12, ...flat(2, 2.4, -350), ...flat(8, 8.5, 300)),
        (seconds) => friction[Math.round(seconds * 1000)]! / 1000,
      ),
    );
    expect(passes).toMatchObject([
      { startMs: 2000, idleNm: -15e3 },
      { startMs: 8000, idleNm: 15e3 },
    ]);
  });

  it.each([2.5, 5, 14, 26, 48])('starts nothing on a snap that rings at %f Hz after the tail', (hz) => {
    expect(spans(plus(record(12, ...flat(1, 3, 250)), ringFrom(3, 250, hz, 0.02)))).toEqual([
      [1, expect.closeTo(3.05, 0.5)],
    ]);
  });

  it('neither starts nor lengthens a pass on clatter', () => {
    const clatter = [2.12, 2.25, 2.5].flatMap((at) => flat(at, at + 0.02, 35));
    expect(spans(record(5, ...flat(1, 2, 80), ...clatter))).toEqual([[1, 2]]);
  });

  it('bridges a dip, slack, tension and missing samples, but no return to idle', () => {
    const values = record(
      14,
      ...flat(1, 2, 250),
      [2.15, 0],
      [2.15, 250],
      [3, 250],
      [3.3, 12],
      [4.2, 12],
      [4.5, 250],
      [6, 250],
      [6.2, 70],
      [9, 70],
      [9, 0],
      ...flat(9.3, 11, 250),
    );
    expect(spans(withNoise(values, 1000).fill(NaN, 5000, 5250))).toEqual([
      [1, 9],
      [9.3, 11],
    ]);
  });

  it('ends a pass after which the idle level is another, and goes on from that', () => {
    const values = plus(record(12, ...flat(1, 3, 250), ...flat(7, 9, 250)), (seconds) => (seconds < 2 ? 0 : 30));
    expect(spans(values)).toEqual([
      [1, 3],
      [7, 9],
    ]);
    expect(cut(values).map(({ idleNm }) => idleNm)).toEqual([0, 30e3]);
  });

  it.each([200, 45])('does not take a load of %i kNm at the start of the data for idle', (kNm) => {
    const passes = cut(line([0, kNm], [20, kNm], [20, 0], ...flat(25, 27, 150), [30, 0]));
    const unseen = { startMs: 0, durationMs: 20_000, partial: true, idleNm: null };
    // The lighter one cannot be told from a zero error until it ends.
    expect(passes).toMatchObject([...(kNm > 100 ? [unseen] : []), { startMs: 25_000, durationMs: 2000, idleNm: 0 }]);
  });

  it('gives no pass for the stop of a mill whose light load it took for idle', () => {
    const values = line(
      [0, 50],
      [8, 50],
      [8, 150],
      [8.2, 150],
      [8.2, 50],
      [15, 50],
      [15, 0],
      ...flat(40, 42, 150),
      [45, 0],
    );
    expect(spans(values)).toEqual([
      [8, 8.2],
      [40, 42],
    ]);
  });

  it('finds a load that creeps up, and does not call it idle', () => {
    expect(cut(record(80, [5, 0], [45, 250], [70, 250], [70, 0]))).toMatchObject([{ steadyNm: 250e3, idleNm: null }]);
  });

  it('counts the torque less a known zero error, however large', () => {
    const values = record(5, ...flat(1, 3, 400));
    const [right] = cut(values);
    expect(
      cut(
        plus(values, () => -150),
        { zeroNm: -150e3 },
      ),
    ).toEqual([{ ...right, idleNm: -150e3 }]);
    expect(right).toMatchObject({ peakNm: 400e3, steadyNm: 400e3, damage: expect.closeTo(1.67678e-8, 13) });
  });

  it.each([1, 7, 130])('gives the same in blocks of %i', (block) => {
    const slow = record(9, ...flat(1, 1.1, -200), ...flat(2, 2.02, 90), [3, 0], [4.5, 250], [6, 250], [6, 0]);
    const values = withNoise(plus(slow, wave(20, 1.1)), 2000)
      .fill(NaN, 5000, 5100)
      .fill(NaN, 7500, 8200)
      .filter((_, i) => i % 4 === 0);
    const passes = cut(values, { periodMs: 4 });
    expect(passes).toHaveLength(2);
    expect(cut(values, { periodMs: 4, block })).toEqual(passes);
  });
});

describe('TAF', () => {
  it.each([
    ['taper', (seconds: number) => -25 * seconds],
    ['tension', (seconds: number) => (seconds > 0.7 ? -130 : 0)],
    ['a cold tail', (seconds: number) => (seconds > 0.7 ? 250 : 0)],
  ])('owes nothing to %s', (_, change) => {
    const values = plus(passTorque({ seconds: 5 }), (seconds) =>
      seconds > 0.5 && seconds < 5.5 ? change(seconds - 0.5) : 0,
    );
    expect(Math.abs(cut(values)[0]!.bite.taf! / textbookTaf(0.04) - 1)).toBeLessThan(0.03);
  });

  it('owes nothing to a zero error', () => {
    expect(cut(plus(passTorque(), () => 50))[0]!.bite.taf).toBeCloseTo(textbookTaf(0.04), 1);
  });

  it.each([0.3, 2])('is 1 for a bite of %f s, which is dated from its foot', (seconds) => {
    const [pass] = cut(withNoise(record(10, [2, 0], [2 + seconds, 220], [8, 220], [8, 0]), 1000));
    expect(pass!.bite.taf).toBeCloseTo(1, 1);
    expect(Math.abs(pass!.startMs - 2000)).toBeLessThan(100);
  });
});

describe('with settings', () => {
  it('bridges a dip under endAfter, and drops a load under minDuration', () => {
    const plant = 'passes: { startAbove: 10 %, endBelow: 5 %, endAfter: 0.2 s, minDuration: 0.5 s }';
    const values = record(
      3.1,
      ...flat(0.1, 0.7, 100),
      ...flat(0.899, 1.499, 100),
      ...flat(1.699, 2.198, 100),
      ...flat(2.398, 2.998, 100),
    );
    expect(cut(values, { plant }).map(({ durationMs }) => durationMs)).toEqual([1399, 600]);
  });

  it('starts and ends at the shares of the reference that are given', () => {
    const plant = 'passes: { referenceTorque: 1000 kNm, startAbove: 20 %, endBelow: 12 % }';
    const values = record(
      12,
      ...flat(1, 2, 190),
      [4, 0],
      [4, 210],
      [5, 210],
      [5, 130],
      [6, 130],
      [6, 110],
      [9, 110],
      [9, 0],
    );
    expect(spans(values, { plant })).toEqual([[4, 6]]);
  });

  it('looks for the crest in all of the bite that is given', () => {
    const values = record(5, [1, 0], [1, 200], [1.6, 200], [1.61, 300], [1.62, 200], [4, 200], [4, 0]);
    expect(cut(values)[0]!.bite.taf).toBeCloseTo(1, 2);
    expect(cut(values, { plant: 'passes: { bite: 1 s }' })[0]!.bite.taf).toBeCloseTo(1.5, 2);
  });
});
