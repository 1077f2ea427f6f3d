import { serialize } from 'node:v8';
import { NO_FACTS } from '@torquetwin/contracts/maintenance.js';
import { SENSOR_FAULT_KINDS } from '@torquetwin/contracts/sensor-fault.js';
import { anyBlocks, millTorque, SEEDED, textbookCycles, textbookDamage } from '@torquetwin/fatigue/textbook.fixture.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { T0 } from '../twin.fixture.js';
import { bearingHours, HOUR, jointDrive, LifeRig, repeat, within } from './life.fixture.js';

const damageOf = (torque: ArrayLike<number>) => textbookDamage(textbookCycles(torque, 9000));

describe('fatigue damage', () => {
  it('is that of the textbook for any blocks, over any hours, with restarts', () => {
    // Random values jump as spikes do.
    const plain = jointDrive();
    const drive = { ...plain, conditioning: { ...plain.conditioning, ignore: [...SENSOR_FAULT_KINDS] } };
    fc.assert(
      fc.property(anyBlocks, fc.constantFrom(10, 420_000, 2_000_000), (blocks, periodMs) => {
        const rig = new LifeRig(drive);
        const torque = blocks.flat().map((value) => (Number.isFinite(value) ? value * 45e3 + 1 : NaN));
        let sent = 0;
        for (const { length } of blocks) {
          rig.feed(sent * periodMs, periodMs, torque.slice(sent, (sent += length)));
          rig.restart();
        }
        const cycles = textbookCycles(torque, 9000);
        expect(rig.life.fatigue.cycles).toBe(cycles.reduce((sum, { count }) => sum + count, 0));
        expect(Math.abs(rig.life.fatigue.damage! - textbookDamage(cycles))).toBeLessThan(1e-17);
      }),
      { ...SEEDED, numRuns: 40 },
    );
  });

  it('is the same to the last bit after restarts, from a state of a few kB', () => {
    const torque = millTorque(300, 200);
    const [steady, restarted] = [new LifeRig(), new LifeRig()];
    steady.feed(HOUR - 100_000, 5, torque);
    restarted.feed(HOUR - 100_000, 5, torque, 1000, () => restarted.restart());
    expect(restarted.life).toEqual(steady.life);
    expect(steady.life.fatigue.damage).toEqual(within(damageOf(torque)));
    expect(serialize(steady.twin.life.save()).length).toBeLessThan(12_000);
  });

  it('counts live torque across a gap, and what fills the gap later as a stretch of its own', () => {
    const rig = new LifeRig();
    rig.feed(0, 10, [0, 400e3]);
    rig.feed(60_000, 10, [400e3, 0]);
    rig.send('torque', 30_000, 10, [-450e3, 450e3]);
    rig.send('torque', 30_020, 10, [-450e3]);
    rig.until(65_000);
    expect(rig.life.fatigue).toMatchObject({ cycles: 2, damage: within(1e-6 + 1.67678e-8, 1e-6) });
  });

  it('keeps late stretches apart that have live torque between them, however many', () => {
    const rig = new LifeRig();
    for (let second = 0; second <= 40; second++) rig.feed(second * 1000, 10, [0, 0]);
    for (let second = 0; second < 40; second++) rig.send('torque', second * 1000 + 500, 10, [-450e3, 450e3]);
    rig.until(45_000);
    expect(rig.life.fatigue).toMatchObject({ cycles: 20, damage: within(20e-6) });
  });

  it('counts an import of many hours as one series, across its gaps and live torque that goes on', () => {
    const rig = new LifeRig();
    rig.feed(0, 10, [0, 630e3]);
    const torque = millTorque(240, 100);
    for (let block = 0; block < 24; block++) {
      const atMs = (block - 30) * HOUR + 3_595_000;
      rig.import('speed', atMs, 10, repeat([80], 1000));
      rig.import('torque', atMs, 10, torque.subarray(block * 1000, (block + 1) * 1000));
      rig.feed(20 + block * 1000, 1000, [630e3]);
      if (block % 5 === 0) rig.restart();
    }
    rig.apply({ type: 'late-data-ended' });
    rig.feed(24_020, 10, [0]);
    expect(rig.life.fatigue.damage).toEqual(within(1e-6 + damageOf(torque)));
    const imported = torque.reduce((sum, torqueNm) => sum + 0.01 / 3600 / bearingHours(torqueNm, 80), 0);
    expect(rig.life.bearing.damage).toEqual(within(imported + 24.01 / 3600 / bearingHours(630e3)));
  });

  it('loses nothing when the clock steps back over the start of an hour', () => {
    const rig = new LifeRig();
    const arrive = (atMs: number, values: number[]) => {
      rig.jump(atMs + 100);
      rig.send('torque', atMs, 10, values, 'arrival');
    };
    arrive(HOUR - 2000, [0, 100e3]);
    arrive(HOUR + 2000, [300e3, 500e3]);
    arrive(HOUR - 1000, [630e3, 0]);
    rig.jump(2 * HOUR + 60_000);
    expect(rig.life.fatigue).toMatchObject({ cycles: 1, damage: within(1e-6) });
  });
});

describe('remaining life', () => {
  it('is unknown, with a reason, until there is load that does damage', () => {
    const rig = new LifeRig();
    const unknown = { damage: 0, remainingHours: null, earliestHours: null, endDate: null };
    expect(rig.life).toMatchObject({ fatigue: unknown, coverage: null, endsFirst: null, dueDate: null });
    expect(rig.life.fatigue.reason).toMatch(/No operation/);
    rig.feed(0, 1000, [0, 0, 0]);
    expect(rig.life.fatigue).toMatchObject({ ...unknown, reason: expect.stringMatching(/no damage/) });
  });

  it('gives hours, dates from the share of time that the drive runs, and which life ends first', () => {
    const rig = new LifeRig(jointDrive('model: S450, angle: 2.5 deg, usedLife: { fatigue: 10 % }', 'speed'));
    rig.jump(4 * HOUR);
    rig.send('speed', 0, 1000, [...repeat([40], 3600), ...repeat([0], 3 * 3600)]);
    rig.send('torque', 0, 1000, [...repeat([-450e3, 450e3], 50), ...repeat([-450e3], 4 * 3600 - 100)]);
    const dateAfter = (hours: number) => new Date(T0 + (4 + 4 * hours) * HOUR).toISOString().slice(0, 10);
    const [fatigueLeft, earliest, bearingLeft] = [0.9 / 50e-6 - 1, 0.2 / 50e-6 - 1, bearingHours(450e3) - 1];
    expect(rig.life).toMatchObject({
      fatigue: { damage: within(0.10005), remainingHours: within(fatigueLeft), earliestHours: within(earliest) },
      bearing: { remainingHours: within(bearingLeft), endDate: dateAfter(bearingLeft) },
      operatingHours: within(1),
      runningShare: within(0.25),
      endsFirst: 'bearing',
      dueDate: dateAfter(bearingLeft),
    });
    expect(rig.life.fatigue).toMatchObject({ endDate: dateAfter(fatigueLeft), earliestDate: dateAfter(earliest) });
  });

  it('projects from the last 30 days, and reports unseen time', () => {
    const rig = new LifeRig();
    rig.feed(0, 36_000, repeat([200e3], 100));
    rig.feed(40 * 24 * HOUR - HOUR, 36_000, repeat([120e3], 100));
    // Two hours stand in for all 960.
    const damage = 480 * (1 / bearingHours(200e3) + 1 / 33_713);
    expect(rig.life.bearing.remainingHours).toEqual(within((1 - damage) * 33_713, 1e-4));
    expect(rig.life).toMatchObject({ coverage: within(2 / 960), runningShare: 1 });
  });

  it('has no date beyond the calendar, and no hours under zero', () => {
    const rig = new LifeRig(jointDrive('model: S450, angle: 2.5 deg, speed: 40 rpm, usedLife: { bearing: 100 % }'));
    rig.feed(0, 1000, [0, 10e3, 0]);
    expect(rig.life.fatigue.remainingHours).toBeGreaterThan(1e12);
    expect(rig.life).toMatchObject({
      fatigue: { endDate: null },
      bearing: { remainingHours: 0 },
      dueDate: '2026-03-02',
    });
  });

  it('is withheld from torque at the maximum until an inspection after it, while damage goes on', () => {
    const rig = new LifeRig();
    const inspect = (atMs: number) => rig.apply({ type: 'facts', facts: { ...NO_FACTS, inspectedAtMs: T0 + atMs } });
    rig.feed(0, 1000, [0, 649e3, 0]);
    expect(rig.life.inspectionRequired).toBe(false);
    rig.feed(3000, 1000, [-700e3, 0]);
    const withheld = {
      fatigue: { remainingHours: null, earliestHours: null },
      dueDate: null,
      inspectionRequired: true,
    };
    expect(rig.life).toMatchObject(withheld);
    expect(rig.life.fatigue.damage).toEqual(within(damageOf([0, 649e3, -700e3, 0])));
    inspect(2000);
    expect(rig.life).toMatchObject(withheld);
    inspect(5000);
    expect(rig.life).toMatchObject({ inspectionRequired: false, fatigue: { remainingHours: expect.any(Number) } });
    rig.feed(6000, 1000, [650e3, 0]);
    rig.jump(2 * HOUR);
    rig.restart();
    expect(rig.life).toMatchObject(withheld);
  });

  it('says which key would turn a life on, or that the maker has no formula', () => {
    const about = (rig: LifeRig) => rig.twin.life.notices().map(({ about, key }) => [about, key]);
    const bare = new LifeRig(jointDrive('maxTorque: 650 kNm'));
    bare.feed(0, 1, [0, 400e3, 0]);
    expect(bare.life).toMatchObject({ fatigue: { damage: null, cycles: null }, bearing: { damage: null } });
    expect(about(bare).map(([, key]) => key)).toEqual([
      'joint.fatigueLimit',
      'joint.bearingRating',
      'joint.angle',
      'joint.speed',
    ]);
    const drive = jointDrive();
    const plain = new LifeRig({ ...drive, joint: { ...drive.joint, family: 'din808-plain' } });
    expect(about(plain)).toEqual([['bearing-life', null]]);
    expect(plain.life.bearing).toMatchObject({ damage: null, reason: expect.stringMatching(/no life formula/) });
  });
});

describe('the life alarms', () => {
  it('come for few hours left only after an hour of operation, and outlast an overload', () => {
    const rig = new LifeRig();
    rig.feed(0, 1000, repeat([-440e3, 440e3], 1790), 10);
    expect(rig.active()).toEqual([]);
    rig.feed(3_580_000, 1000, repeat([-440e3, 440e3], 20), 10);
    expect(rig.active()).toEqual(['bearing-life-low', 'fatigue-life-low']);
    expect(rig.conditions('bearing-life-low')[0]).toMatchObject({
      limit: 720,
      value: within(bearingHours(440e3) - 1, 1e-3),
    });
    rig.feed(3_620_000, 1000, [700e3, 0, 0], 1);
    expect(rig.active()).toEqual(expect.arrayContaining(['bearing-life-low', 'fatigue-life-low']));
  });

  it('come at once for a damage of 0.8', () => {
    const rig = new LifeRig(jointDrive('model: S450, usedLife: { fatigue: 80 % }'));
    rig.until(1000);
    expect(rig.conditions('fatigue-life-low')).toMatchObject([{ active: true, value: 0.8, limit: 0.8 }]);
  });
});
