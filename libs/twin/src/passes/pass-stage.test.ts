import { serialize } from 'node:v8';
import { NO_FACTS } from '@torquetwin/contracts/maintenance.js';
import { FatigueCounter } from '@torquetwin/fatigue/fatigue-counter.js';
import { testDrive } from '@torquetwin/plant/drive.fixture.js';
import { describe, expect, it } from 'vitest';
import { DriveTwin } from '../drive-twin.js';
import { T0, TwinRig } from '../twin.fixture.js';
import { passesOf, passTorque, roll, textbookTaf, withNoise } from './pass.fixture.js';

const level = (torqueNm: number, samples: number) => new Array<number>(samples).fill(torqueNm);
const newRig = () => new TwinRig(testDrive({ signals: { pressure: undefined } }));

function cut(values: number[]) {
  const rig = newRig();
  roll(rig, values);
  return passesOf(rig);
}

describe('cutting', () => {
  it('measures a flat pass', () => {
    expect(cut([...level(0, 500), ...level(400e3, 2000), ...level(0, 500)])).toEqual([
      {
        startAt: '2026-03-02T06:00:00.500Z',
        durationSeconds: 2,
        peakNm: 400e3,
        steadyNm: 400e3,
        taf: 1,
        ringHz: null,
        dampingRatio: null,
        damage: expect.closeTo(1.67678e-8, 13),
        minMarginNm: 80e3,
        direction: 'forward',
        product: null,
        estimated: false,
        cutShort: false,
        partial: false,
        idleNm: 0,
        clipped: false,
      },
    ]);
  });

  it('shares out the whole damage of reversing rolling', () => {
    const values = [300e3, -280e3, 250e3, -310e3].flatMap((steadyNm) => passTorque({ steadyNm }));
    const whole = new FatigueCounter({ fatigueLimitNm: 450e3 });
    whole.push(values);
    const passes = cut(values);
    expect(passes.map((pass) => pass.direction)).toEqual(['forward', 'reverse', 'forward', 'reverse']);
    const share = passes.reduce((sum, pass) => sum + pass.damage!, 0) / whole.damage;
    expect(Math.abs(share - 1)).toBeLessThan(0.1);
  });

  it.each([37, 333, 4000])('finds the same passes in blocks of %i, with a restart after each', (block) => {
    const values = withNoise([...passTorque(), ...passTorque({ steadyNm: -150e3, hz: 31, seconds: 1 })], 2000);
    const rig = newRig();
    roll(rig, values, block, () => rig.restart());
    expect(passesOf(rig)).toHaveLength(2);
    expect(passesOf(rig)).toEqual(cut(values));
  });

  it('keeps a small state through an hour of load, which it cuts every ten minutes', () => {
    const rig = newRig();
    const passes = [];
    roll(rig, level(0, 100));
    const block = Float64Array.from(withNoise(level(200e3, 4000), 5000));
    for (let i = 0; i < 900; i++) {
      rig.nowMs += 4000;
      rig.send('torque', rig.nowMs - 4000, 1, block);
      rig.history.trim(5000);
      passes.push(...passesOf(rig));
      rig.outputs.length = 0;
    }
    expect(serialize(rig.twin.passes.save()).length).toBeLessThan(5000);
    roll(rig, level(0, 1000));
    const piece = { durationSeconds: 600, steadyNm: expect.closeTo(200e3, -3), partial: false };
    expect([...passes, ...passesOf(rig)]).toMatchObject(new Array(6).fill(piece));
  });

  it('names the product that was in the stand', () => {
    const rig = newRig();
    for (const text of ['coil 7', ' =A1 ', '']) {
      rig.apply({ type: 'label', signal: 'product', atMs: T0 + rig.nowMs + 800, text });
      roll(rig, passTorque());
    }
    expect(passesOf(rig).map((pass) => pass.product)).toEqual(['coil 7', '=A1', null]);
  });

  it('cuts a load that goes on at a change of product, but not near its bite or its tail', () => {
    const rig = newRig();
    for (const [seconds, text] of [
      [3, 'a'],
      [20, 'b'],
      [45, 'c'],
      [59, 'd'],
    ] as const) {
      rig.apply({ type: 'label', signal: 'product', atMs: T0 + seconds * 1000, text });
    }
    roll(rig, passTorque({ seconds: 60, overshoot: 0.5 }), 700, () => rig.restart());
    expect(passesOf(rig)).toMatchObject([
      { product: 'a', durationSeconds: expect.closeTo(19.5, 1), taf: expect.any(Number), partial: false },
      {
        product: 'b',
        startAt: '2026-03-02T06:00:20.000Z',
        durationSeconds: 25,
        taf: null,
        idleNm: null,
        partial: false,
      },
      { product: 'c', durationSeconds: 15.5, partial: false },
    ]);
  });

  it('gives the idle level during a pass and after it, and 0 before it is known', () => {
    const rig = newRig();
    expect(rig.twin.passes.idleNmAt(T0)).toBe(0);
    roll(
      rig,
      withNoise(
        [...level(0, 2000), ...passTorque(), ...level(0, 1000)].map((nm) => nm - 30e3),
        500,
      ),
    );
    for (const ms of [1000, 4000, 6500]) expect(rig.twin.passes.idleNmAt(T0 + ms)).toBeCloseTo(-30e3, -3);
  });

  it('marks a pass in which the gauge was clipped', () => {
    const values = withNoise(
      [...passTorque({ overshoot: 0.3, steadyNm: 150e3 }), ...passTorque({ steadyNm: 290e3 })],
      1000,
    );
    expect(cut([...values.map((nm) => Math.min(nm, 300e3)), ...level(0, 1000)]).map((pass) => pass.clipped)).toEqual([
      false,
      true,
    ]);
  });

  it('marks a pass that a release cut short', () => {
    const rig = new TwinRig();
    const cobble = Array.from({ length: 50 }, (_, i) => 200e3 + (278e3 * (i + 1)) / 50);
    const torque = [...level(0, 1000), ...level(200e3, 2000), ...cobble, ...level(0, 3950)];
    for (let ms = 0; ms < torque.length; ms += 50) {
      rig.live('pressure', ms, 50, [ms < 3050 ? 80 : 0]);
      rig.send('torque', ms, 1, torque.slice(ms, ms + 50));
    }
    expect(passesOf(rig)).toMatchObject([{ cutShort: true, peakNm: 478e3, minMarginNm: 2000 }]);
  });
});

describe('gaps and late data', () => {
  const values = withNoise([passTorque(), passTorque({ hz: 20 }), passTorque()].flat(), 1000);

  it('gives a pass whose data stops as partial, and whole once the backlog has come', () => {
    const rig = newRig();
    roll(rig, values.slice(0, 2000));
    rig.until(8000);
    expect(passesOf(rig)).toMatchObject([{ partial: true }]);
    expect(rig.twin.state().driveLine.rolling).toBeNull();
    roll(rig, values.slice(8000));
    for (let ms = 2000; ms < 8000; ms += 250) {
      rig.send('torque', ms, 1, values.slice(ms, ms + 250));
      rig.restart();
    }
    // The third was counted before the peak that it follows was known, and after less idle torque.
    const [first, second, third] = cut(values);
    expect(passesOf(rig)).toEqual([
      first,
      second,
      { ...third, damage: expect.closeTo(third!.damage!, 11), idleNm: expect.closeTo(0, -3) },
    ]);
  });

  it('gives no TAF for a bite that it did not see', () => {
    expect(cut(passTorque().slice(700))).toMatchObject([{ partial: true, taf: null, ringHz: null }]);
    expect(cut(passTorque().fill(NaN, 520, 550))).toMatchObject([{ taf: null }]);
  });

  it('raises no alarm for a late pass', () => {
    const rig = newRig();
    rig.until(10_000);
    roll(rig, level(0, 500));
    rig.send('torque', 1000, 1, passTorque({ steadyNm: 100e3, overshoot: 2 }), 'recording');
    expect(passesOf(rig)[0]!.taf).toBeGreaterThan(2.5);
    expect(rig.conditions('taf-high')).toEqual([]);
  });
});

describe('the bite', () => {
  const modes = [5, 9, 15.21, 28, 50].flatMap((hz) => [0.02, 0.05, 0.12].map((damping) => ({ hz, damping })));

  it.each(modes)('is within 2 % at $hz Hz, damping $damping and 1 % noise', ({ hz, damping }) => {
    const passes = cut(withNoise(new Array(4).fill(passTorque({ hz, damping, seconds: 6 })).flat(), 2000, hz));
    expect(passes).toHaveLength(4);
    for (const { taf, ringHz, dampingRatio } of passes) {
      expect(Math.abs(taf! / textbookTaf(damping) - 1)).toBeLessThan(0.02);
      expect(Math.abs(ringHz! / hz - 1)).toBeLessThan(0.02);
      expect(Math.abs(dampingRatio! / damping - 1)).toBeLessThan(0.15);
    }
  });

  it('takes neither noise nor mains hum for ringing', () => {
    const flat = passTorque({ overshoot: 0 });
    const hum = flat.map((value, i) => value + 8000 * Math.sin(0.1 * Math.PI * i));
    const passes = cut(withNoise([flat, flat, flat, hum].flat(), 2000));
    expect(passes.map((pass) => pass.ringHz)).toEqual([null, null, null, null]);
    expect(passes[0]!.taf).toBeLessThan(1.02);
  });

  it('is not judged from slow samples, and says so', () => {
    const rig = newRig();
    rig.live('torque', 0, 20, passTorque({ hz: 42, rateHz: 50 }));
    expect(passesOf(rig)).toMatchObject([{ taf: null, ringHz: null, steadyNm: 200e3 }]);
    expect(rig.twin.state().notices).toContainEqual(
      expect.objectContaining({ about: 'passes', key: 'signals.torque' }),
    );
  });
});

describe('alarms', () => {
  it('raises taf-high on one hard bite, and clears it after three soft ones', () => {
    const rig = newRig();
    const states = [1, 2, 1, 1, 1].map((overshoot) => {
      roll(rig, passTorque({ steadyNm: 100e3, overshoot }));
      return rig.active().includes('taf-high');
    });
    expect(states).toEqual([false, true, true, true, false]);
  });

  it('raises ring-frequency-shift on several passes only, and learns a new joint afresh', () => {
    const rig = newRig();
    const rollAt = (...frequencies: number[]) => {
      for (const hz of frequencies) roll(rig, passTorque({ hz, seconds: 2 }), 1000);
      return rig.active().includes('ring-frequency-shift');
    };
    expect(rollAt(...level(15, 20), 12, 15, 14.4, 14.4, 14.4, 14.4, 14, 14)).toBe(false);
    expect(rollAt(14)).toBe(true);
    expect(rig.twin.state().driveLine).toMatchObject({ baselineHz: 15, ringHz: 14, ringShift: -0.0667 });
    rig.apply({ type: 'facts', facts: { ...NO_FACTS, jointFittedAtMs: T0 + rig.nowMs } });
    expect(rollAt(17, 17, 17, 17, 17)).toBe(false);
    expect(rig.twin.state().driveLine).toMatchObject({ baselineHz: null, learnedPasses: 5 });
    rig.apply({ type: 'facts', facts: NO_FACTS });
    expect(rig.twin.state().driveLine.baselineHz).toBe(15);
  });

  describe('with two modes', () => {
    /** Each mode takes a share of the load. */
    function rollModes(rig: TwinRig, passes: number, shares: Record<number, number>) {
      const parts = Object.entries(shares).map(([hz, share]) =>
        passTorque({ hz: Number(hz), steadyNm: 200e3 * share, seconds: 2, damping: 0.03 }),
      );
      const values = parts[0]!.map((_, i) => parts.reduce((sum, part) => sum + part[i]!, 0));
      for (let n = 0; n < passes; n++) roll(rig, withNoise(values, 1000, n + 1), 1000);
      return rig.conditions('ring-frequency-shift').some(({ active }) => active);
    }

    it.each([
      [11, 29],
      [20, 25],
    ])('lets %i and %i Hz trade places, and still sees the weaker one fall', (low, high) => {
      const rig = newRig();
      rollModes(rig, 20, { [low]: 0.7, [high]: 0.3 });
      expect(rollModes(rig, 8, { [low]: 0.25, [high]: 0.75 })).toBe(false);
      expect(rig.twin.state().driveLine.modes).toMatchObject(
        [high, low].map((hz) => ({ baselineHz: expect.closeTo(hz, 0) })),
      );
      expect(rollModes(rig, 3, { [0.92 * low]: 0.25, [high]: 0.75 })).toBe(true);
      expect(rig.twin.state().driveLine.ringShift).toBeCloseTo(-0.08, 2);
    });

    it('takes a mode that it has never seen for a new one', () => {
      const rig = newRig();
      rollModes(rig, 20, { 12: 1 });
      expect(rollModes(rig, 8, { 33: 1 })).toBe(false);
    });

    it('keeps the alarm while a mode goes on falling', () => {
      const rig = newRig();
      rollModes(rig, 20, { 20: 1 });
      for (const hz of [17, 14, 11]) rollModes(rig, 5, { [hz]: 1 });
      expect(rig.active()).toContain('ring-frequency-shift');
      expect(rig.twin.state().driveLine.ringShift).toBeCloseTo(-0.45, 2);
    });
  });
});

describe('a state of the first release', () => {
  it('goes on with its open pass and its baseline', () => {
    const progress = {
      startMs: T0 - 4000,
      startSeen: true,
      firstSign: -1,
      goodMs: 4000,
      loadedMs: 4000,
      samples: 4000,
      loadedSamples: 4000,
      sumNm: -800e6,
      peakNm: -330e3,
      windowEndMs: 4000,
      releaseTorqueNm: 480e3,
      minMarginNm: 150e3,
      profile: { meansNm: level(200e3, 250), binSamples: 16, sumNm: 0, filled: 0 },
      record: null,
      bite: { peakNm: 330e3, ringHz: 14, dampingRatio: 0.04 },
    };
    const cutter = { untilMs: T0, idleUntilMs: T0 - 4000, previousPeakNm: 0, open: { progress, wear: null } };
    const ring = {
      baseline: { sinceMs: null, ringsHz: [...level(15, 18), 40, 40], tafs: level(1.6, 20) },
      former: null,
      recent: [15, 15, 15, 14, 14].map((hz) => [T0 - 9000, hz]),
      calmPasses: 9,
    };
    const rig = newRig();
    const passes = { runs: [{ cutter, live: true, fedMs: T0, reported: false }], ring };
    rig.twin = new DriveTwin(rig.drive, rig.history, { ...rig.twin.save(), passes });
    roll(rig, [...level(-200e3, 1000), ...level(0, 1500)]);
    expect(passesOf(rig)).toMatchObject([
      {
        durationSeconds: 5,
        peakNm: 330e3,
        steadyNm: 200e3,
        taf: 1.65,
        direction: 'reverse',
        idleNm: null,
        partial: false,
      },
    ]);
    expect(rig.twin.state().driveLine).toMatchObject({ baselineHz: 15, ringHz: 14, baselineTaf: 1.6 });
    expect(rig.active()).toContain('ring-frequency-shift');
  });
});
