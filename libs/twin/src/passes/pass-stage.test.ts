import { serialize } from 'node:v8';
import { NO_FACTS } from '@torquetwin/contracts/maintenance.js';
import { FatigueCounter } from '@torquetwin/fatigue/fatigue-counter.js';
import { testDrive } from '@torquetwin/plant/drive.fixture.js';
import { describe, expect, it } from 'vitest';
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
        idleNm: null,
        clipped: false,
      },
    ]);
  });

  it('bridges a dip under 0.2 s, and drops a load under 0.5 s', () => {
    const load = level(100e3, 600);
    const parts = [level(0, 100), load, level(0, 199), load, level(0, 200), level(100e3, 499), level(0, 200), load];
    expect(cut([...parts.flat(), ...level(0, 200)]).map((pass) => pass.durationSeconds)).toEqual([1.399, 0.6]);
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

  it('keeps a small state through a pass of an hour', () => {
    const rig = newRig();
    roll(rig, level(0, 100));
    const block = Float64Array.from(withNoise(level(200e3, 4000), 5000));
    for (let i = 0; i < 900; i++) {
      rig.nowMs += 4000;
      rig.send('torque', rig.nowMs - 4000, 1, block);
      rig.history.trim(5000);
      rig.outputs.length = 0;
    }
    expect(serialize(rig.twin.passes.save()).length).toBeLessThan(5000);
    roll(rig, level(0, 300));
    expect(passesOf(rig)).toMatchObject([{ durationSeconds: 3600, steadyNm: expect.closeTo(200e3, -3) }]);
  });

  it('names the product that was in the stand', () => {
    const rig = newRig();
    for (const text of ['coil 7', ' =A1 ', '']) {
      rig.apply({ type: 'label', signal: 'product', atMs: T0 + rig.nowMs + 800, text });
      roll(rig, passTorque());
    }
    expect(passesOf(rig).map((pass) => pass.product)).toEqual(['coil 7', '=A1', null]);
  });

  it('marks a pass that a release cut short', () => {
    const rig = new TwinRig();
    const torque = [...level(0, 1000), ...level(200e3, 2000), ...level(478e3, 50), ...level(0, 3950)];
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
    // The third was counted before the peak that it follows was known.
    const [first, second, third] = cut(values);
    expect(passesOf(rig)).toEqual([first, second, { ...third, damage: expect.closeTo(third!.damage!, 11) }]);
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
});
