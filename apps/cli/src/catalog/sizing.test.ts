import { flagOf, type SizeOptions } from '@torquetwin/catalog/sizing/size-options.js';
import { size } from '@torquetwin/catalog/sizing/sizing.js';
import type { JointFit } from '@torquetwin/contracts/sizing.js';
import { sizingSchema } from '@torquetwin/contracts/sizing.js';
import { describe, expect, it } from 'vitest';
import { describeSizing } from './size-text.js';

const sized = (options: SizeOptions) => sizingSchema.parse(size(options, flagOf));
const named = (options: SizeOptions) => sized(options).joint!;
const ofType = (type: string, options: SizeOptions) => sized(options).series.find((fit) => fit.type === type)!;
const check = (fit: Pick<JointFit, 'checks'>, rule: string) => fit.checks.find((each) => each.rule === rule)!;

const MILL = { torque: '120 kNm', peakTorque: '400 kNm', speed: '40 rpm', angle: '2.5 deg' };

describe("the makers' examples", () => {
  it('NAJICO: 2000 kW at 600 rpm, a ratio of 0.1 and a factor of 2.5 give 796 kNm, which two spindles share', () => {
    const motor = { power: '2000 kW', motorSpeed: '600', ratio: '0.1', peakLoadFactor: '2.5', angle: '2' };
    expect(sized(motor).duty).toMatchObject({ peakNm: 796e3, normalNm: 318.4e3, speedRpm: 60 });
    // 1.5 x 796 = 1194 kNm is just over the S560's Ty of 1180; 1.5 x 398 = 597 is under the S450's 650.
    expect(ofType('S', motor).model).toBe('S600');
    expect(ofType('S', { ...motor, spindles: '2' }).model).toBe('S450');
  });

  it('NAJICO: an S450 lasts 33,713 h, and a tube must stay under 0.7 of 2,849 rpm', () => {
    const tube = { outerDiameter: '160 mm', innerDiameter: '140 mm', length: '3 m' };
    const fit = named({ ...MILL, ...tube, model: 'S450', life: '30000' });
    expect(check(fit, 'bearing-life')).toMatchObject({
      verdict: 'pass',
      value: expect.closeTo(33_713, 0),
      limit: 30_000,
    });
    expect(check(fit, 'peak-torque')).toMatchObject({
      value: 600e3,
      limit: 650e3,
      margin: expect.closeTo(50 / 650, 9),
    });
    expect(check(fit, 'normal-torque')).toMatchObject({ value: 180e3, limit: 450e3 });
    expect(check(fit, 'critical-speed').limit).toBeCloseTo(0.7 * 2849, 0);
    const fast = sized({ ...MILL, ...tube, model: 'S450', speed: '2000' });
    expect(check(fast.joint!, 'critical-speed').verdict).toBe('fail');
    expect(fast.notes.join()).toContain('G16');
  });

  it('Kyowa S: 15 degrees, 800 rpm and 10 Nm give 120,000 and 944 rpm, so SC-12', () => {
    const duty = { angle: '15', speed: '800', torque: '10 Nm' };
    const fit = ofType('SC', duty);
    expect(fit).toMatchObject({ model: 'SC-12', verdict: 'pass', limiters: [] });
    expect([check(fit, 'angle-speed-torque').value, check(fit, 'speed').value]).toEqual([120_000, 944]);
    expect(check(named({ ...duty, angle: '15.1', model: 'SC-12' }), 'speed').value).toBe(800 * 1.43);
  });

  it('Kyowa F and C: 700 rpm x 10 degrees passes, and size 42 lasts 6,248 h at 30 Nm', () => {
    for (const model of ['FJ-42', 'CF-42']) {
      const fit = named({ model, speed: '700', angle: '10', torque: '30 Nm' });
      expect(fit).toMatchObject({ verdict: 'pass', bearingLifeHours: expect.closeTo(6248, 0) });
      expect(check(fit, 'speed-angle')).toMatchObject({ value: 7000, limit: 18_000 });
    }
    expect(named({ model: 'FJ-42', speed: '1800', angle: '10', torque: '30 Nm' }).verdict).toBe('fail');
  });

  it('Kyowa K: a KP-09 lasts 45,870 h, or what another reading of the chart says', () => {
    const duty = { model: 'KP-09', angle: '3', speed: '2000', torque: '250 Nm' };
    expect(named(duty).bearingLifeHours).toBeCloseTo(45_870, 3);
    expect(named({ ...duty, lifeChart: '3 deg; 2000 rpm; 250 Nm; 10' }).bearingLifeHours).toBeCloseTo(41_700, 3);
  });

  it.each([
    ['din808-plain', '0.65 kW', '230', '30', 27, 60, 0.85],
    ['din808-needle', '5.5 kW', '2300', '25', 23, 33, 0.9],
  ])(
    '%s: %s at %s rpm and %s degrees is %d Nm, and %d on the chart',
    (family, power, speed, angle, torque, chart, double) => {
      const duty = { family, power, speed, angle };
      const single = check(named(duty), 'chart-torque');
      expect([Math.round(sized(duty).duty.normalNm!), Math.round(single.value!)]).toEqual([torque, chart]);
      expect(single).toMatchObject({ verdict: 'unknown', lacks: 'chartTorque' });
      expect(named({ ...duty, chartTorque: '61 Nm' }).verdict).toBe('pass');
      expect(check(named({ ...duty, double: 'true' }), 'chart-torque').value).toBeCloseTo(single.value! / double, 6);
    },
  );
});

describe('unknown figures', () => {
  it('never pass, and name what would settle them', () => {
    const fit = named({ ...MILL, model: 'P450' });
    expect(fit.verdict).toBe('unknown');
    const open = fit.checks.filter(({ verdict }) => verdict === 'unknown');
    expect(open.map(({ lacks }) => lacks)).toEqual(['maxTorque', 'maxSpeedAngle']);
    expect(named({ ...MILL, model: 'P450', maxTorque: '600 kNm', maxSpeedAngle: '101' }).verdict).toBe('pass');
  });

  it("leave a plain DIN 808 joint's angle open only over 500 rpm", () => {
    const duty = { model: 'R3693.020', torque: '5 Nm', angle: '20', chartTorque: '50 Nm' };
    expect(['500', '501', '1001'].map((speed) => named({ ...duty, speed }).verdict)).toEqual([
      'pass',
      'unknown',
      'fail',
    ]);
    expect(named({ ...duty, speed: '800', highSpeedAngle: '15 deg' }).verdict).toBe('fail');
  });

  it('do not make a small size the answer to a large duty', () => {
    // Nothing is known of the A125's strength, but the larger A180 is too weak.
    expect(ofType('A', MILL)).toMatchObject({ verdict: 'fail', model: null, checked: 'A180', undecided: [] });
    expect(ofType('R3693', MILL)).toMatchObject({ verdict: 'unknown', model: null });
    expect(ofType('S', MILL)).toMatchObject({ model: 'S450', undecided: [] });
    const light = { ...MILL, torque: '50 kNm', peakTorque: '100 kNm' };
    expect(ofType('S', light)).toMatchObject({ model: 'S355', undecided: ['S315'] });
  });

  it('include the life of a joint whose maker has no formula', () => {
    const fit = named({ model: 'SC-12', angle: '5', speed: '100', torque: '10 Nm', life: '1000 h' });
    expect(check(fit, 'bearing-life')).toMatchObject({
      verdict: 'unknown',
      reason: expect.stringContaining('no life formula'),
    });
  });
});

it('takes a larger size for a longer life or a larger safety factor, and none beyond the angle', () => {
  expect(ofType('S', { ...MILL, life: '34000' }).model).toBe('S500');
  expect(ofType('S', { ...MILL, safetyFactor: '2.5' }).model).toBe('S560');
  const steep = ofType('S', { ...MILL, angle: undefined, horizontalAngle: '3', verticalAngle: '4' });
  expect(check(steep, 'angle')).toMatchObject({ verdict: 'fail', value: expect.closeTo(4.994, 3) });
});

it("sums a duty cycle's damage, and holds each case to the limits by itself", () => {
  const cycle = {
    model: 'S450',
    angle: '2.5',
    case: ['25 %; 120 kNm; 40 rpm', '80 rpm, 120 kNm, 25%', '50%;0 Nm;40 rpm'],
  };
  expect(named(cycle).bearingLifeHours).toBeCloseTo(33_713 / 0.75, -1);
  const block = named({ model: 'SC-12', case: ['50 %; 40 Nm; 100 rpm; 20 deg', '50 %; 5 Nm; 1500 rpm; 5 deg'] });
  expect(block.verdict).toBe('pass');
  expect(check(block, 'angle-speed-torque').value).toBe(80_000);
});

it('holds a Kyowa joint to its breaking torque once a peak is over the allowable one', () => {
  const duty = { model: 'SC-12', angle: '5', speed: '100', torque: '10 Nm' };
  expect(['46 Nm', '93 Nm', '94 Nm'].map((peakTorque) => named({ ...duty, peakTorque }).verdict)).toEqual([
    'pass',
    'pass',
    'fail',
  ]);
});

it('judges a shaft by its larger angle, and gives its ripple and loads', () => {
  const { joint, kinematics, loads } = sized({
    ...{
      model: 'P450',
      torque: '100 kNm',
      speed: '40',
      angle: '5',
      outputAngle: '11',
      arrangement: 'm',
      length: '2 m',
    },
    ...{ splineDiameter: '0.2 m', closedLength: '1900 mm', stroke: '300 mm', inputSpan: '1 m', inputOverhang: '0.5 m' },
  });
  expect(check(joint!, 'angle')).toMatchObject({ value: 11, verdict: 'fail' });
  // cos 5 / cos 11; 100 kNm x cos 5 x (tan 5 + tan 11) / 2 m = 14.04 kN at the cross.
  expect(kinematics.twoJoints.maxSpeedRatio).toBeCloseTo(1.01484, 5);
  expect(loads).toMatchObject({ installedLengthMm: 2000, longestLengthMm: 2200, outputBearings: null });
  expect([loads.splineThrustN, loads.inputBearings?.farAt0N]).toEqual([
    expect.closeTo(149_429, 0),
    expect.closeTo(7020, 0),
  ]);
});

describe('limiters', () => {
  it('are the smallest of each type that can be set between the peak and Ty', () => {
    const limiters = named({ ...MILL, model: 'S450' }).limiters;
    expect(limiters.map(({ model, verdict, setFromNm, setToNm }) => [model, verdict, setFromNm, setToNm])).toEqual([
      ['SRP355', 'pass', 400e3, 488e3],
      ['SRA450', 'pass', null, 529e3],
    ]);
  });

  it('leave out those that cannot be set low enough', () => {
    const limiters = named({ model: 'A100', torque: '500 Nm', speed: '100', angle: '5' }).limiters;
    expect(limiters.map(({ model, setFromNm }) => [model, setFromNm])).toEqual([
      ['STB60', 1800],
      ['STBK50', 1700],
      ['SRP60', 1600],
    ]);
  });

  it.each([
    ['450 kNm', []],
    ['400 kNm', ['limiter-holds']],
    ['280 kNm', ['limiter-holds', 'limiter-minimum']],
    ['650 kNm', ['limiter-protects', 'limiter-maximum']],
  ])('with an SRP406 set to %s fail %j', (setTorque, rules) => {
    const [limiter] = named({ ...MILL, model: 'S450', limiter: 'SRP406', setTorque }).limiters;
    expect(limiter!.checks.filter(({ verdict }) => verdict === 'fail').map(({ rule }) => rule)).toEqual(rules);
  });
});

it.each<[SizeOptions, RegExp]>([
  [{ torque: undefined, power: '-5 kW' }, /^--power: "-5 kW" is out of range/],
  [{ angle: '90' }, /^--angle: "90 deg" is out of range.*under 90 deg/],
  [{ torque: '120' }, /^--torque: "120" has no unit/],
  [{ speed: '0', life: 'long' }, /^--speed: .*\n--life: /],
  [{ speed: undefined }, /^--speed: The speed is missing/],
  [{ peakTorque: '100 kNm' }, /^--peak-torque: .*under the normal torque/],
  [{ power: '100 kW' }, /^--torque: Give this or --power/],
  [{ ratio: '0.1' }, /^--ratio: It needs --motor-speed/],
  [{ model: 'S455' }, /^--model: .*Did you mean S450/],
  [{ series: 'Q' }, /^--series: There is no series "Q"/],
  [{ model: 'SC-12', bearingRating: '1 kNm' }, /^--bearing-rating: This figure is for najico/],
  [{ outerDiameter: '160 mm' }, /needs --inner-diameter and --length/],
  [{ outerDiameter: '140 mm', innerDiameter: '160 mm', length: '3 m' }, /^--inner-diameter: It is not under/],
  [{ torque: undefined, case: '60 %; 120 kNm' }, /^--case: The shares add up to 60 %/],
  [{ torque: undefined, case: '100 %; 120 kNm; 80 MPa' }, /^--case: "80 MPa" has no place/],
])('names what is wrong with %j', (wrong, message) => {
  expect(() => size({ ...MILL, ...wrong }, flagOf)).toThrow(message);
});

it("prints each check's value, limit and margin", () => {
  const text = describeSizing(sized(MILL));
  expect(text).toMatch(/pass +Peak torque x 1.5 against Ty +600 kNm +<= +650 kNm +margin 7.7 %/);
  expect(text).toMatch(/unknown +Speed x angle +100 rpm deg .*give --max-speed-angle/);
});
