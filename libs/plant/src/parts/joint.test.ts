import { JOINTS } from '@torquetwin/catalog/lookup.js';
import { parsePlant } from '@torquetwin/sources/plant-file.js';
import { describe, expect, it } from 'vitest';

function read(joint: string, more = '') {
  const text = `sources: { bus: { type: mqtt, url: "mqtt://127.0.0.1" } }\ndrives:\n  - { id: a, joint: { ${joint} }, ${more} }`;
  const { plant, warnings } = parsePlant(text, 'plant.yaml', { needsSignals: false });
  return {
    joint: plant.drives[0]!.joint,
    warnings: warnings.map(({ message }) => message.replace(/^.*?drives\[0\]\./, '')),
  };
}

const WORKING = 'angle: 2 deg, speed: 40 rpm';
const ROLL_GAP = 'signals: { rollGap: { source: bus, topic: gap, unit: mm } }';

it("takes every catalogue model as a drive's joint", () => {
  const text = `drives:\n${JOINTS.map(({ model }, i) => `  - { id: d${i}, joint: { model: ${model} } }`).join('\n')}`;
  const { drives } = parsePlant(text, 'plant.yaml', { needsSignals: false }).plant;
  expect(drives.map(({ joint }) => [joint.model, joint.family])).toEqual(
    JOINTS.map(({ model, family }) => [model, family]),
  );
});

it("lets the file's figures override the catalogue's, which takes their mark of repair away", () => {
  expect(read('model: p 280').joint).toMatchObject({
    bearingRatingNm: 48_200,
    maxTorqueNm: null,
    repaired: ['bearingRatingNm'],
  });
  expect(read('model: P280, bearingRating: 50 kNm').joint).toMatchObject({ bearingRatingNm: 50e3, repaired: [] });
});

it('describes a joint of another maker by its family and figures', () => {
  const { joint } = read('family: kyowa-needle, bearingCapacity: 3.2 kN, bearingArm: 29.3 mm, greaseEvery: 30 d');
  expect(joint).toMatchObject({
    bearingCapacityN: 3200,
    bearingArmMm: 29.3,
    maxSpeedAngleRpmDeg: 18_000,
    greaseEveryHours: 720,
  });
});

it('composes the angle of its components', () => {
  expect(read('model: P180, horizontalAngle: 3 deg, verticalAngle: -4 deg').joint.angleDeg).toBeCloseTo(4.994, 3);
});

it.each([
  ['model: SC-12, bearingRating: 1 kNm', /bearingRating: This figure is for najico joints/],
  ['bearingArm: 30 mm', /set joint.family/],
  ['model: S450, family: kyowa-block', /The S450 is of the family najico/],
  [
    'model: S450, lifeChart: { angle: 3 deg, speed: 1 rpm, torque: 1 Nm, value: 1 }',
    /This chart is for kyowa-propeller/,
  ],
  ['angle: 2 deg, verticalAngle: 2 deg', /whole and by its components/],
  ['tube: { outerDiameter: 140 mm, innerDiameter: 0.16 m }', /not under the outer/],
])('refuses { %s }', (joint, message) => {
  expect(() => read(joint)).toThrow(message);
});

describe('warnings', () => {
  it.each<[string, string, ...RegExp[]]>([
    [`model: S450, ${WORKING}`, 'limiter: { setTorque: 649 kNm }'],
    [`model: S450, ${WORKING}`, 'limiter: { setTorque: 700 kNm }', /^limiter.setTorque: .*700 kNm.*\(Ty\) of 650 kNm/],
    [`model: S450, ${WORKING}`, 'limiter: { setTorque: 70 kNm, torqueRatio: 0.1 }', /lets 700 kNm through/],
    [`model: S450, ${WORKING}`, 'limiter: { setTorque: 700 kNm, rigid: true }'],
    [`model: S450, ${WORKING}`, 'limiter: { model: SRA450, setTorque: 600 kNm }', /over 529 kNm/],
    [
      `model: S450, ${WORKING}`,
      'limiter: { setTorque: 480 kNm, calibration: [{ pressure: 80 MPa, torque: 480 kNm }, { pressure: 90 MPa, torque: 470 kNm }] }',
      /chart does not rise/,
    ],
    [
      'model: S450, angle: 3.5 deg, speed: 40 rpm',
      '',
      /^joint.angle: Angle is 3.5 deg, over the joint's limit of 3 deg/,
    ],
    ['model: FJ-42, angle: 10 deg, speed: 2000 rpm', '', /^joint.speed: Speed x angle is 20000 rpm deg/],
    [`model: S450, fatigueLimit: 4500 kNm, ${WORKING}`, '', /fatigue limit is over the maximum/],
    [
      `model: P450, ${WORKING}`,
      '',
      /no figure for the P450's maximum torque .* Add joint.maxTorque from the nameplate/,
    ],
    [
      `model: S400, ${WORKING}`,
      '',
      /fatigue life .* off. Add joint.fatigueLimit/,
      /Bearing life is off.* Add joint.bearingRating/,
    ],
    [`model: KP-09, ${WORKING}`, '', /Add joint.maxTorque/, /overspeed .* Add joint.maxSpeed/],
    [`model: SC-12, ${WORKING}`, ''],
    ['model: S450, speed: 40 rpm', '', /bearing life and the alarm angle-high are off. Add joint.angle/],
    [
      'model: SC-12, angle: 2 deg',
      '',
      /speed, the alarm overspeed and the alarm duty-exceeded are off. Add joint.speed/,
    ],
    ['model: S450, speed: 40 rpm', ROLL_GAP, /Add joint.length/],
    ['model: S450, speed: 40 rpm, length: 4 m', ROLL_GAP, /taken to be straight at a gap of 0/],
    ['model: S450, speed: 40 rpm, length: 4 m, rollGap: { share: 0.5 }', ROLL_GAP],
  ])('for { %s } and { %s }', (joint, more, ...expected) => {
    expect(read(joint, more).warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });
});
