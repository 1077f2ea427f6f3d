import { testDrive } from '@torquetwin/plant/drive.fixture.js';
import { parsePlant } from '@torquetwin/sources/plant-file.js';
import { describe, expect, it } from 'vitest';
import { passesOf } from '../passes/pass.fixture.js';
import { TwinRig } from '../twin.fixture.js';

const UNITS = { torque: 'Nm', motorTorque: 'Nm', motorCurrent: 'A', motorPower: 'kW', motorSpeed: 'rpm', speed: 'rpm' };
type Signals = Partial<Record<keyof typeof UNITS, (seconds: number) => number>>;

function rigFor(signals: Signals, motor = '') {
  const names = Object.keys(signals) as (keyof Signals)[];
  const listed = names.map((name) => `${name}: { source: bus, topic: ${name}, unit: ${UNITS[name]} }`);
  return new TwinRig(
    testDrive(`motor: { gearRatio: 5, inertia: 3000 kg m2, share: 50 %, ${motor} }\nsignals: { ${listed.join(', ')} }`),
  );
}

/** At 100 Hz, in the order of the keys. */
function feed(rig: TwinRig, signals: Signals, seconds: number, blockMs = 500, afterBlock = () => {}) {
  for (const toMs = rig.nowMs + seconds * 1000; rig.nowMs < toMs;) {
    const ms = rig.nowMs;
    for (const [name, at] of Object.entries(signals)) {
      const values = Array.from({ length: blockMs / 10 }, (_, i) => at((ms + i * 10) / 1000));
      rig.live(name, ms, 10, values);
    }
    afterBlock();
  }
}

const estimates = (rig: TwinRig) =>
  rig.of('stretch').flatMap(({ stretch }) => (stretch.signal === 'torque' ? [...stretch.values] : []));
const RPM = 30 / Math.PI;

describe('the estimate', () => {
  // The motor gives 40 kNm and gains 2 rad/s each second, which takes 6 kNm: half of 5 x 34 kNm is left.
  const motorSpeed = (t: number) => (30 + 2 * t) * RPM;
  const cases: [string, Signals, string][] = [
    ['torque', { motorTorque: () => 40e3, motorSpeed }, ''],
    ['spindle speed', { speed: (t) => motorSpeed(t) / 5, motorTorque: () => 40e3 }, ''],
    ['power', { motorPower: (t) => 50 * (30 + 2 * t), motorSpeed }, 'efficiency: 80 %'],
    ['current', { motorCurrent: () => 800, motorSpeed }, 'ratedTorque: 50 kNm, ratedCurrent: 1000 A'],
    [
      'current in a weakened field',
      { motorCurrent: (t) => (800 * motorSpeed(t)) / 200, motorSpeed },
      'ratedTorque: 50 kNm, ratedCurrent: 1000 A, baseSpeed: 200 rpm',
    ],
    [
      'total AC current',
      { motorCurrent: () => 500, motorSpeed },
      'ratedTorque: 72 kNm, ratedCurrent: 780 A, magnetisingCurrent: 300 A',
    ],
  ];

  it.each(cases)('comes from %s', (_, signals, motor) => {
    const rig = rigFor(signals, motor);
    feed(rig, signals, 3);
    expect(rig.twin.state().signals.torque).toMatchObject({
      value: expect.closeTo(85e3, 0),
      estimated: true,
      quality: 'good',
    });
  });

  it('is the same for any blocks, order of arrival and restarts, and marks its passes', () => {
    const motorTorque = (t: number) => (t > 1 && t < 3 ? 60e3 : 0);
    const swinging = (t: number) => 300 + 0.3 * Math.sin(40 * t);
    const [one, other] = [rigFor({ motorTorque, motorSpeed }), rigFor({ motorTorque, motorSpeed })];
    feed(one, { motorTorque, motorSpeed: swinging }, 4, 2000);
    feed(other, { motorSpeed: swinging, motorTorque }, 4, 80, () => other.restart());
    expect(estimates(one).length).toBe(399);
    expect(estimates(other)).toEqual(estimates(one).map((nm) => (Number.isNaN(nm) ? nm : expect.closeTo(nm, 0))));
    expect(passesOf(one)).toMatchObject([{ estimated: true, steadyNm: expect.closeTo(150e3, -4) }]);
  });

  it('does not look healthy once the speed is lost', () => {
    const signals = { motorTorque: () => 40e3, motorSpeed };
    const rig = rigFor(signals);
    feed(rig, signals, 2);
    feed(rig, { motorTorque: signals.motorTorque }, 6);
    expect(rig.twin.state().signals.torque!.quality).not.toBe('good');
    feed(rig, signals, 2);
    expect(rig.twin.state().signals.torque!.quality).toBe('good');
  });
});

describe('a gauge beside the estimate', () => {
  const motorTorque = (t: number) => (t % 10 < 5 ? 60e3 : 0) + 100 * Math.sin(t);

  it.each([
    [1.05, 0, null],
    [0.85, 0, 'under load it reads 15.0 % less'],
    [1, 14.4e3, 'between passes it reads 3.0 % of the reference torque more'],
  ])('with a span of %f and a zero of %f Nm', (span, zeroNm, message) => {
    const signals = { torque: (t: number) => 2.5 * motorTorque(t) * span + zeroNm, motorTorque, motorSpeed: () => 300 };
    const rig = rigFor(signals);
    feed(rig, signals, 80);
    const alarms = rig.conditions('signal-implausible');
    expect(alarms).toMatchObject(message ? [{ active: true, message: expect.stringContaining(message) }] : []);
    expect(rig.twin.state().signals).toMatchObject({
      torque: { estimated: false },
      estimatedTorque: { estimated: true },
    });
  });
});

describe('the plant file', () => {
  const parse = (keys: string) =>
    parsePlant(
      `sources: { bus: { type: mqtt, url: "mqtt://127.0.0.1" } }\ndrives: [{ id: a, ${keys} }]`,
      'plant.yaml',
      { env: {}, needsSignals: true },
    );
  const signals = `signals: { motorCurrent: { source: bus, topic: i, unit: A }, speed: { source: bus, topic: n, unit: rpm } }`;

  it('takes a drive with no gauge, and names what its estimate lacks', () => {
    const motor = 'gearRatio: 5, inertia: 3 t m2, ratedPower: 2000 kW, baseSpeed: 600 rpm';
    const { plant } = parse(`${signals}, motor: { ${motor}, ratedCurrent: 2 kA }`);
    expect(plant.drives[0]!.motor!.ratedTorqueNm).toBeCloseTo(31_831, 0);
    expect(() => parse(`${signals}, motor: { ${motor} }`)).toThrow(/motor\.ratedCurrent/);
    expect(() => parse(signals)).toThrow(/Add motor with/);
  });

  it.each([
    ['', 15.21],
    // One metre of this tube has 100,000 kNm/rad, which leaves 10,753 in series.
    ['extraTubeLength: 2 m', 13.48],
    ['otherStiffnesses: [13700 kNm/rad]', 10.76],
  ])("gives the natural frequency from the catalogue's stiffness %s", (keys, hz) => {
    const drive = testDrive(
      `joint: { model: P450 }\nmotor: { gearRatio: 3, inertia: 1000 kg m2 }\ndriveLine: { rollInertia: 1800 kg m2, ${keys} }`,
    );
    expect(new TwinRig(drive).twin.state().driveLine.naturalHz).toBe(hz);
  });
});
