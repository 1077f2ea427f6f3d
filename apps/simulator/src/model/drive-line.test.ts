import { describe, expect, it } from 'vitest';
import { DriveLine, type DriveLineSpec } from './drive-line.js';

const K = 13_700e3;
const J1 = 9000;
const J2 = 1800;

function line({
  loop = 0,
  damping = 0,
  backlashDeg = 0,
  setTorqueNm = 1e9,
  motorKgm2 = J1,
  frictionNm = 0,
  rpm = 600,
}) {
  const spec: DriveLineSpec = {
    motor: { inertiaKgm2: motorKgm2 / 25, maxTorqueNm: 140e3, speedLoopRadPerS: loop },
    gearRatio: 5,
    limiter: { setTorqueNm, setPressureMPa: 80 },
    spindle: { stiffnessNmPerRad: K, dampingRatio: damping, backlashDeg },
    roll: { inertiaKgm2: J2, frictionNm },
  };
  return new DriveLine(spec, rpm);
}

function roll(drive: DriveLine, ms: number, rpm: number, loadNm: (seconds: number) => number) {
  return Array.from({ length: ms }, (_, i) => {
    drive.step(rpm, loadNm((i + 0.5) / 1000));
    return drive.torqueNm;
  });
}

describe('ringing', () => {
  it.each([
    [1, 15.21],
    [0.81, 0.9 * 15.21],
  ])('has the frequency of two masses on a spring, at %d of its stiffness', (stiffness, hz) => {
    const drive = line({});
    drive.stiffnessNmPerRad.moveTo(stiffness * K, 0);
    const torque = roll(drive, 2000, 0, () => 12e3).map((value) => value - 10e3);
    const crossings = torque.flatMap((value, i) =>
      value < 0 && torque[i + 1]! >= 0 ? [i + value / (value - torque[i + 1]!)] : [],
    );
    expect((1000 * (crossings.length - 1)) / (crossings.at(-1)! - crossings[0]!)).toBeCloseTo(hz, 2);
  });

  it.each([0, 0.04, 0.2])('overshoots a load step as theory says, at a damping ratio of %d', (damping) => {
    const peak = Math.max(...roll(line({ damping }), 200, 0, () => 120e3));
    // The peak of the force through a spring and its damper.
    const root = Math.sqrt(1 - damping ** 2);
    const taf = 1 + Math.exp((-damping * (Math.PI - 2 * Math.asin(damping))) / root);
    expect(peak / ((120e3 * J1) / (J1 + J2))).toBeCloseTo(taf, 2);
  });

  it.each([0.02, 0.04, 1 / 15.21])('overshoots a load that rises in %d s by sin(x) / x', (rise) => {
    const peak = Math.max(...roll(line({}), 400, 0, (seconds) => 120e3 * Math.min(1, seconds / rise)));
    const x = Math.PI * 15.21 * rise;
    expect(peak / 100e3).toBeCloseTo(1 + Math.abs(Math.sin(x)) / x, 2);
  });

  it('is harder when the step first has to cross the backlash', () => {
    const peak = Math.max(...roll(line({ backlashDeg: 1 }), 200, 0, () => 120e3));
    // The work of the load over half the play and the twist is all in the spring at the peak.
    expect(peak / 100e3).toBeCloseTo(1 + Math.sqrt(1 + (2 * K * (Math.PI / 360)) / 100e3), 2);
  });

  it('crosses the whole of a worn backlash when the stock has thrown the roll ahead', () => {
    const drive = line({ backlashDeg: 0.2 });
    drive.backlashDeg.moveTo(1, 0);
    drive.openBacklash();
    const peak = Math.max(...roll(drive, 200, 0, () => 120e3));
    expect(peak / 100e3).toBeCloseTo(1 + Math.sqrt(1 + (2 * K * (Math.PI / 180)) / 100e3), 2);
  });
});

describe('speed control', () => {
  it.each([40, -40])('holds %d rpm, and the spindle carries load and friction', (rpm) => {
    const drive = line({ loop: 8, damping: 0.04, backlashDeg: 0.2, motorKgm2: 100e3, frictionNm: 4e3, rpm });
    roll(drive, 6000, rpm, () => 200e3);
    expect(drive.torqueNm / 1000).toBeCloseTo(Math.sign(rpm) * 204, 1);
    expect(drive.motor.torqueNm / 1000).toBeCloseTo((Math.sign(rpm) * 204) / 5, 1);
    expect(drive.rollRpm).toBeCloseTo(rpm, 2);
    expect(drive.motorRpm).toBeCloseTo(5 * rpm, 2);
  });

  it('stalls under more than the motor can give, and is not driven backwards', () => {
    const drive = line({ loop: 8, damping: 0.04, rpm: 40 });
    roll(drive, 10_000, 40, (seconds) => 800e3 * Math.min(1, seconds / 2));
    expect(drive.rollRpm).toBe(0);
    expect(drive.torqueNm / 1000).toBeCloseTo(5 * 140, 0);
  });
});

describe('the limiter', () => {
  const guarded = (rpm: number) =>
    line({ loop: 8, damping: 0.04, backlashDeg: 0.2, motorKgm2: 100e3, setTorqueNm: 480e3, rpm });
  const risingTo = (torqueNm: number) => (seconds: number) => torqueNm * Math.min(1, seconds / 2);

  it('holds just under its release torque', () => {
    const drive = guarded(40);
    expect(Math.max(...roll(drive, 4000, 40, risingTo(470e3)))).toBeGreaterThan(469e3);
    expect(drive.limiter).toMatchObject({ releases: 0, pressureMPa: 80 });
  });

  it.each([40, -40])('slips at its release torque and loses its oil in 10 ms, at %d rpm', (rpm) => {
    const drive = guarded(rpm);
    const pressures: number[] = [];
    const torque = roll(drive, 5000, rpm, (seconds) => {
      pressures.push(drive.limiter.pressureMPa);
      return risingTo(600e3)(seconds);
    }).map(Math.abs);
    const empty = pressures.indexOf(0);
    expect(Math.max(...torque)).toBe(480e3);
    expect(empty - pressures.lastIndexOf(80)).toBe(10);
    expect(Math.max(...torque.slice(empty))).toBe(0);
    expect(drive.limiter.releases).toBe(1);
    expect(drive.rollRpm).toBe(0);
    expect(drive.motorRpm).toBeCloseTo(5 * rpm, 1);
  });

  it('slips at half the torque when half its oil has leaked', () => {
    const drive = guarded(40);
    drive.limiter.leak(1);
    drive.rest(40);
    drive.limiter.leak(1e-9);
    expect(Math.max(...roll(drive, 3000, 40, risingTo(400e3))) / 1000).toBeCloseTo(240, 3);
    expect(drive.limiter.releases).toBe(1);
  });

  it('carries any load once it has seized', () => {
    const drive = guarded(40);
    drive.limiter.seize();
    expect(roll(drive, 8000, 40, risingTo(600e3)).at(-1)! / 1000).toBeCloseTo(600, 0);
    expect(drive.limiter).toMatchObject({ releases: 0, pressureMPa: 80 });
  });

  it('carries load again after a restoration at rest, but not after one with the motor running', () => {
    const afterRestorationAt = (rpm: number) => {
      const drive = guarded(40);
      roll(drive, 3000, 40, risingTo(600e3));
      roll(drive, 5000, rpm, () => 0);
      drive.limiter.restore('power');
      roll(drive, 10_000, rpm, () => 0);
      roll(drive, 8000, 40, risingTo(200e3));
      return [drive.limiter.releases, Math.round(drive.torqueNm / 1000) + 0];
    };
    expect(afterRestorationAt(0)).toEqual([1, 200]);
    expect(afterRestorationAt(40).map(Math.abs)).toEqual([2, 0]);
  });
});
