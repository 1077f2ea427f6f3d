import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { T0 } from '../twin.fixture.js';
import { gauged, gaugeDrive, GaugeRig, rolling, swing } from './conditioning.fixture.js';

const CLEAN = gauged(12_000);
const cleanDamage = GaugeRig.play(CLEAN).life.fatigue.damage!;

/** The clean record, with each `[from, to, value]` written over it. */
function spoilt(...faults: [number, number, number][]) {
  const values = CLEAN.slice();
  for (const [from, to, value] of faults) values.fill(value, from, to);
  return values;
}

describe('spikes and dropouts', () => {
  it.each([
    ['spike', 3000, 3001, 900e3],
    ['spike', 2150, 2151, -900e3],
    ['spike', 5500, 5502, 700e3],
    ['spike', 3000, 3001, 99e6],
    ['dropout', 3000, 3005, 0],
    ['dropout', 3000, 3250, 0],
    ['dropout', 3000, 3120, -1000e3],
    ['dropout', 2900, 3800, -1000e3],
  ] as const)('a %s from %i to %i ms at %i Nm is listed, kept and not counted', (kind, from, to, value) => {
    const rig = GaugeRig.play(spoilt([from, to, value]));
    expect(rig.faults).toEqual([[kind, from, to]]);
    expect(rig.items[0]).toMatchObject({ value, ongoing: false, message: expect.stringContaining('slip ring') });
    expect(rig.samples('rawTorque')).toEqual(Array(to - from).fill(value));
    expect(rig.samples('torque')).toEqual([...spoilt([from, to, NaN])]);
    expect(rig.life.fatigue.damage! / cleanDamage).toBeCloseTo(1, 2);
    expect(rig.life.inspectionRequired).toBe(false);
    expect(rig.twin.state().signals.torque!.peak).toBeLessThan(400e3);
  });

  it('a dropout to zero is found in rough load too', () => {
    const rough = (ms: number) => (ms < 3000 ? 0 : 150e3 + 40e3 * Math.sin(ms / 4));
    const rig = GaugeRig.play(gauged(6000, rough, 10).fill(0, 400, 405), { periodMs: 10 });
    expect(rig.faults).toEqual([['dropout', 4000, 4050]]);
  });

  it('a burst of bit errors is one item', () => {
    const rig = GaugeRig.play(spoilt([3000, 3001, 900e3], [3001, 3002, -950e3], [3005, 3006, 700e3], [3400, 3401, 0]));
    expect(rig.items).toMatchObject([{ kind: 'spike', count: 3, value: -950e3 }]);
    expect(rig.life.fatigue.damage! / cleanDamage).toBeCloseTo(1, 2);
  });

  it('a sensor that fails all the time makes a bounded list', () => {
    const values = gauged(400_000, () => 5e3, 10);
    for (let i = 200; i < values.length; i += 150) values[i] = 300e3;
    const { items } = GaugeRig.play(values, { periodMs: 10 });
    expect(items).toHaveLength(100);
    expect(items.reduce((sum, { count }) => sum + count, 0)).toBe(266);
  });

  it('alarms on the first sample, and says afterwards what it was', () => {
    const rig = GaugeRig.play(spoilt([3000, 3001, 900e3]).slice(0, 3001));
    expect(rig.conditions('torque-above-maximum')).toMatchObject([{ active: true, atMs: T0 + 3000, value: 900e3 }]);
    expect(rig.life.inspectionRequired).toBe(false);
    rig.live('torque', 3001, 1, CLEAN.slice(3001, 3100));
    expect(rig.conditions('torque-above-maximum').slice(1)).toMatchObject([
      { active: true, sensorFault: 'spike', message: expect.stringContaining('900 kNm was a sensor fault') },
      { active: false },
    ]);
  });

  it('does not explain away a real overload that a spike falls into', () => {
    const values = gauged(6000, (ms) => 2.5 * rolling(ms));
    values[3000] = 1500e3;
    const said = GaugeRig.play(values).conditions('torque-above-fatigue-limit');
    expect(said.some((each) => each.active && (each.sensorFault ?? each.value! > 1000e3))).toBe(false);
  });

  it('counts what has no classification when the signal stops', () => {
    const rig = GaugeRig.play(spoilt([3000, 3001, 900e3]).slice(0, 3004));
    rig.until(5400);
    expect(rig.faults).toEqual([]);
    expect(rig.life.inspectionRequired).toBe(true);
  });

  it('knows a message that is sent again while its samples wait', () => {
    const values = CLEAN.map((value, ms) => (ms >= 3000 && ms < 3200 ? value - 200e3 : value));
    const rig = GaugeRig.play(values.slice(0, 3100));
    rig.live('torque', 3050, 1, values.slice(3050, 3300));
    expect(rig.twin.state().signals.torque).toMatchObject({ samples: 3300, duplicates: 50 });
  });

  it('can be turned off', () => {
    const rig = GaugeRig.play(spoilt([3000, 3001, 900e3]), { drive: gaugeDrive('conditioning: { ignore: [spike] }') });
    expect([rig.faults, rig.life.inspectionRequired]).toEqual([[], true]);
  });
});

describe('real load', () => {
  it.each([1, 2, 5, 10, 20, 50])('a blow that rings is counted, and alarms at once, at %i ms a sample', (periodMs) => {
    const blow = (ms: number) => (ms < 3000 ? 0 : 520e3 * (1 - swing(ms, 3000)));
    const values = gauged(6000, (ms) => rolling(ms) + blow(ms), periodMs);
    const first = GaugeRig.play(values.slice(0, 3000 / periodMs + 1), { periodMs });
    expect(first.conditions('torque-above-maximum')).toMatchObject([{ active: true, atMs: T0 + 3000 }]);
    const rig = GaugeRig.play(values, { periodMs });
    expect(rig.faults).toEqual([]);
    expect(rig.samples('torque')).toEqual([...values]);
    expect(rig.life.inspectionRequired).toBe(true);
  });

  it('one high sample at 20 Hz is counted', () => {
    const values = gauged(12_000, () => 200e3, 50);
    values[100] = 700e3;
    expect(GaugeRig.play(values, { periodMs: 50, blocks: [10] }).life.inspectionRequired).toBe(true);
  });

  it('a short pass with steep edges and ripple at 100 Hz is no dropout', () => {
    const pass = (ms: number) => (ms >= 3000 && ms < 3150 ? 200e3 + 15e3 * Math.sin(ms / 7) : 0);
    expect(GaugeRig.play(gauged(6000, pass, 10), { periodMs: 10 }).faults).toEqual([]);
  });

  it('a bite whose crest is one sample at 100 Hz is no spike', () => {
    const pass = (ms: number) => (ms < 3000 || ms > 4000 ? 0 : ms === 3000 ? 300e3 : 150e3);
    expect(GaugeRig.play(gauged(6000, pass, 10), { periodMs: 10 }).faults).toEqual([]);
  });

  it('a jam that ends in a release is no dropout, however square it is', () => {
    const jam = (ms: number) => (ms < 3000 ? 200e3 : ms < 3020 ? 630e3 : 0);
    expect(GaugeRig.play(gauged(6000, jam)).faults).toEqual([]);
  });

  it('ringing at half the sampling rate is no burst of spikes', () => {
    const chatter = (ms: number) => (ms < 3000 ? 0 : 150e3 * 0.8 ** (ms - 3000) * (-1) ** ms);
    expect(GaugeRig.play(gauged(6000, (ms) => rolling(ms) + chatter(ms))).faults).toEqual([]);
  });

  it.each([
    ['has no noise', Float64Array.from({ length: 30_000 }, (_, ms) => Math.round(rolling(ms) / 100) * 100)],
    ['is rounded coarsely', gauged(30_000).map((value) => Math.round(value / 3000) * 3000)],
    ['is rounded to zero when idle', gauged(30_000).map((value) => (Math.abs(value) < 10e3 ? 0 : value))],
    ['is polled ten times for each reading', gauged(30_000).map((_, i, all) => all[i - (i % 10)]!)],
    ['is polled forty times for each reading', gauged(30_000).map((_, i, all) => all[i - (i % 40)]!)],
  ])('a signal that %s is neither frozen nor clipped', (_, values) => {
    const rig = GaugeRig.play(values);
    expect(rig.faults).toEqual([]);
    expect(rig.life.coverage).toBe(1);
  });

  it('a signal with a deadband is not frozen, however long the mill idles', () => {
    let sent = 0;
    const values = gauged(30_000, (ms) => (ms < 12_000 ? rolling(ms) : 0)).map((value) =>
      Math.abs(value - sent) >= 8e3 ? (sent = value) : sent,
    );
    const rig = GaugeRig.play(values, { rpm: () => 40 });
    expect([rig.faults, rig.active()]).toEqual([[], []]);
    expect(rig.twin.state().notices).toContainEqual(expect.objectContaining({ about: 'torque' }));
  });

  it('one value before and after a gap is not frozen', () => {
    const rig = GaugeRig.play(new Float64Array(1000).fill(3e3), { rpm: () => 40 });
    for (let ms = 1000; ms < 16_000; ms += 100) {
      rig.until(ms + 100);
      rig.send('speed', ms, 100, [40]);
    }
    rig.send('torque', 15_900, 1, new Float64Array(100).fill(3e3));
    rig.until(17_000);
    expect([rig.faults, rig.active()]).toEqual([[], []]);
  });
});

describe('a frozen signal', () => {
  it('is a gap, shows as bad, and alarms after 2 s', () => {
    const values = spoilt([3000, 9000, CLEAN[2999]!]);
    const during = GaugeRig.play(values.slice(0, 4000));
    expect(during.twin.state().signals.torque!.quality).toBe('bad');
    expect([during.items[0]!.ongoing, during.active()]).toEqual([true, []]);
    const rig = GaugeRig.play(values);
    expect(rig.faults).toEqual([['frozen', 2999, 9000]]);
    expect(rig.conditions('signal-implausible').map(({ atMs }) => atMs - T0)).toEqual([4999, 9000]);
    expect(rig.life.coverage).toBeCloseTo(0.5, 2);
    expect(rig.twin.state().signals.torque!.quality).toBe('good');
  });

  it('is found in the rise of the very first bite', () => {
    const rig = GaugeRig.play(spoilt([2020, 2045, CLEAN[2019]!]));
    expect(rig.faults).toEqual([['frozen', 2019, 2045]]);
  });

  it('that has dropped to zero for good is found after 10 s', () => {
    const values = gauged(16_000).fill(0, 3000);
    const rig = GaugeRig.play(values);
    expect([rig.faults, rig.active()]).toEqual([
      [['frozen', 3000, expect.closeTo(15_500, -3)]],
      ['signal-implausible'],
    ]);
  });
});

describe('a clipped gauge', () => {
  const clipped = CLEAN.map((value) => Math.min(value, 300e3));
  const over = [...CLEAN.keys()].filter((i) => CLEAN[i]! >= 300e3);

  it('is listed, and its samples count', () => {
    const rig = GaugeRig.play(clipped);
    const ends = [over[0], over.findLast((i) => i < 6000)! + 1, over.find((i) => i > 6000), over.at(-1)! + 1];
    expect(rig.faults).toEqual([
      ['clipped', ends[0], ends[1]],
      ['clipped', ends[2], ends[3]],
    ]);
    expect(rig.items[0]!.message).toMatch(/cut off at 300 kNm.*at least.*range/);
    expect(rig.samples('torque')).toEqual([...clipped]);
  });

  it('for a whole pass is not frozen', () => {
    const rig = GaugeRig.play(CLEAN.map((value) => Math.min(value, 120e3)));
    expect(new Set(rig.faults.map(([kind]) => kind))).toEqual(new Set(['clipped']));
    expect(rig.life.coverage).toBeCloseTo(1, 9);
  });

  it('with noise on its limit is known by its stated range', () => {
    const values = gauged(6000, (ms) => Math.min(rolling(ms), 302e3));
    expect(GaugeRig.play(values).faults).toEqual([]);
    const drive = gaugeDrive('conditioning: { gaugeRange: 300 kNm }');
    expect(GaugeRig.play(values, { drive }).items).toMatchObject([{ kind: 'clipped' }]);
  });
});

describe('a shunt check', () => {
  const shunt = (edgeMs: number) => (ms: number) =>
    800e3 * Math.max(0, Math.min(1, (ms - 2999) / edgeMs, (5999 + edgeMs - ms) / edgeMs));

  it.each([1, 8])('with edges of %i ms at standstill is no load', (edgeMs) => {
    const rig = GaugeRig.play(gauged(9000, shunt(edgeMs)), { rpm: () => 0 });
    expect(rig.faults).toEqual([['shunt', 3000, 5999 + edgeMs]]);
    expect(rig.life).toMatchObject({ inspectionRequired: false, fatigue: { damage: 0 } });
    expect(rig.conditions('torque-above-maximum')).toMatchObject([{}, { sensorFault: 'shunt' }, { active: false }]);
  });

  it.each([
    ['while the shaft turns', gauged(9000, shunt(1)), 40],
    ['that rings', gauged(9000, (ms) => 700e3 * swing(ms, 3000)), 0],
    ['that builds up slowly', gauged(9000, shunt(200)), 0],
  ])('a step %s is load', (_, values, rpm) => {
    const rig = GaugeRig.play(values, { rpm: () => rpm });
    expect([rig.faults, rig.life.inspectionRequired]).toEqual([[], true]);
  });
});

describe('the zero', () => {
  const drifted = (toNm: number) => (ms: number) => rolling(ms) + toNm * Math.min(1, Math.max(0, ms - 6000) / 12_000);

  it.each([30e3, -30e3])('that drifts by %i Nm raises a low alarm, until the gauge is zeroed', (toNm) => {
    const values = gauged(54_000, (ms) => (ms < 42_000 ? drifted(toNm)(ms) : rolling(ms)), 5);
    const rig = GaugeRig.play(values.slice(0, 42_000 / 5), { periodMs: 5 });
    expect(rig.items).toMatchObject([{ kind: 'zero-drift', ongoing: true, value: expect.closeTo(toNm, -3.5) }]);
    expect(rig.active()).toEqual(['signal-implausible']);
    const zeroed = GaugeRig.play(values, { periodMs: 5 });
    expect([zeroed.items[0]!.ongoing, zeroed.active()]).toEqual([false, []]);
  });

  it('has not drifted at 4 % of the fatigue limit, nor when friction turns with the mill', () => {
    const reversing = (ms: number) => {
      const turn = Math.max(-1, Math.min(1, 8 * Math.sin((Math.PI * (ms + 400)) / 6000)));
      return turn * 20e3 + (Math.floor(ms / 6000) % 2 === 0 ? 1 : -1) * rolling(ms);
    };
    expect(GaugeRig.play(gauged(48_000, drifted(18e3), 5), { periodMs: 5 }).faults).toEqual([]);
    expect(GaugeRig.play(gauged(48_000, reversing, 5), { periodMs: 5 }).faults).toEqual([]);
  });

  it('is not taken from a shaft that has stopped but still unwinds', () => {
    const values = gauged(12_000, (ms) => Math.min(0, 10 * ms - 50e3));
    expect(GaugeRig.play(values, { rpm: () => 0 }).life.fatigue.cycles).toBe(0.5);
  });

  it.each([
    ['standstill', 0, true],
    ['standstill', 40, false],
    ['never', 0, false],
    ['idle', 40, true],
  ])('with subtractZero %s and a first 6 s at %i rpm is taken off the count: %s', (subtractZero, rpm, takenOff) => {
    const drive = gaugeDrive(`conditioning: { subtractZero: ${subtractZero} }`, { speed: true });
    const damageWith = (zeroNm: number) => {
      const values = gauged(18_000, (ms) => zeroNm + (ms < 6000 ? 0 : rolling(ms)));
      return GaugeRig.play(values, { drive, rpm: (ms) => (ms < 6000 ? rpm : 40) }).life.fatigue.damage!;
    };
    // Left in, 40 kNm add 17 kNm to a reversing amplitude of about 300, which is half as much damage again.
    expect(damageWith(40e3) / damageWith(0)).toSatisfy((ratio) =>
      takenOff ? Math.abs(ratio - 1) < 0.02 : ratio > 1.4,
    );
  });
});

describe('late data', () => {
  function withBacklog(backlog: Float64Array, newestFirst: boolean) {
    const rig = GaugeRig.play(CLEAN.slice(0, 1000));
    rig.live('torque', 60_000, 1, CLEAN.slice(0, 1000));
    const starts = [...Array(backlog.length / 100).keys()].map((index) => index * 100);
    for (const at of newestFirst ? starts.reverse() : starts) {
      rig.send('torque', 1000 + at, 1, backlog.slice(at, at + 100));
    }
    for (let ms = 61_000; ms < 75_000; ms += 1000) rig.live('torque', ms, 1, CLEAN.slice(0, 1000));
    return rig;
  }

  it.each([false, true])('alarms once on an overload, with a capture (newest first: %s)', (newestFirst) => {
    const backlog = gauged(6000, (ms) => 2.2 * rolling(ms));
    const rig = withBacklog(backlog, newestFirst);
    const said = rig.conditions('torque-above-maximum');
    expect(said.filter(({ active }) => !active)).toHaveLength(1);
    expect(said.at(-2)).toMatchObject({ active: true, late: true, value: Math.max(...backlog) });
    expect(rig.conditions('torque-above-fatigue-limit')).toEqual([]);
    expect(rig.of('capture')).toMatchObject([
      { order: { trigger: 'overload', atMs: expect.closeTo(T0 + 3100, -2.5) } },
    ]);
  });

  it('lists a spike, and raises no alarm for it', () => {
    const rig = withBacklog(spoilt([3050, 3051, 900e3]), false);
    expect([rig.faults, rig.conditions('torque-above-maximum')]).toEqual([[['spike', 4050, 4051]], []]);
  });

  it('marks the alarms of a backlog that comes in order', () => {
    const rig = GaugeRig.play(CLEAN.slice(0, 1000));
    rig.until(60_000);
    const overload = gauged(6000, (ms) => 2.2 * rolling(ms));
    rig.send('torque', 1000, 1, overload);
    rig.live('torque', 60_000, 1, overload);
    const raised = rig.conditions('torque-above-maximum').filter((each) => each.active);
    expect(raised.map(({ late }) => late)).toEqual([true, undefined]);
  });
});

it('gives the same samples, faults, alarms and damage for any blocks, with restarts', () => {
  const values = spoilt(
    [2500, 2501, 900e3],
    [2505, 2506, -900e3],
    [3000, 3200, 0],
    [3500, 3560, CLEAN[3499]!],
    [8600, 9100, -1000e3],
  ).map((value, ms) => (ms % 6000 < 2400 ? Math.min(value, 340e3) : value));
  const stop = gauged(9000, (ms) => 30e3 + (ms >= 6000 && ms < 7000 ? 700e3 : 0));
  const all = Float64Array.from([...values, ...stop, ...CLEAN.slice(0, 6000)]);
  const outcome = (blocks: number[], restarts: boolean) => {
    const rig = GaugeRig.play(all, { blocks, restarts, rpm: (ms) => (ms > 12_000 && ms < 21_000 ? 0 : 40) });
    const alarms = rig.conditions('torque-above-maximum');
    const damage = Number(rig.life.fatigue.damage!.toPrecision(9));
    return { items: rig.items, torque: rig.samples('torque').join(), alarms, damage };
  };
  const whole = outcome([1000], false);
  expect(new Set(whole.items.map(({ kind }) => kind))).toEqual(
    new Set(['spike', 'dropout', 'frozen', 'clipped', 'shunt']),
  );
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 3, max: 700 }), { minLength: 1, maxLength: 6 }), (blocks) => {
      expect(outcome(blocks, true)).toEqual(whole);
    }),
    { numRuns: 8, examples: [[[1, 30]]] },
  );
});
