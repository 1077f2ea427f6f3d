import { parsePlant, type PlantError } from '@torquetwin/sources/plant-file.js';
import { describe, expect, test } from 'vitest';

const read = (...limiters: string[]) => {
  const drives = limiters.map(
    (limiter, i) => `  - { id: d${i}, joint: { model: S500, angle: 2 deg, speed: 40 rpm }, limiter: ${limiter} }`,
  );
  const sources = 'sources: { bus: { type: mqtt, url: "mqtt://127.0.0.1" } }';
  return parsePlant(`${sources}\ndrives:\n${drives.join('\n')}`, 'plant.yaml', { env: {}, needsSignals: false });
};
const errorsOf = (...limiters: string[]) => {
  try {
    read(...limiters);
  } catch (error) {
    return (error as PlantError).errors.map(({ key, cause }) => `${key}: ${cause}`);
  }
  return [];
};

describe('a limiter', () => {
  test.each([
    ['STB220', '84 kNm', ['The set torque is under 85 kNm, the least that the catalogue gives STB220.']],
    ['STB220', '85 kNm', []],
    ['SRA450', '529 kNm', []],
    ['SRA450', '530 kNm', ['The set torque is over 529 kNm, the most that the catalogue gives SRA450.']],
  ])('%s set to %s is warned of: %j', (model, setTorque, causes) => {
    const { warnings } = read(`{ model: ${model}, setTorque: ${setTorque} }`);
    expect(warnings.map(({ cause }) => cause).filter((cause) => cause.includes('catalogue gives'))).toEqual(causes);
  });

  test.each(['0.2 MPa/K', '2 bar / K', '2 bar/°C', '2 bar/℃'])('takes %s as its temperature coefficient', (written) => {
    const { plant } = read(`{ setTorque: 480 kNm, temperatureCoefficient: ${written} }`);
    expect(plant.drives[0]!.limiter!.temperatureCoefficientMPaPerK).toBeCloseTo(0.2, 9);
  });

  test.each([
    ['{ model: SRA450 }', 'setTorque is missing'],
    ['{ setTorque: 480 kNm, temperatureCoefficient: 0.2 MPa }', 'not a pressure for each kelvin'],
    ['{ setTorque: 480 kNm, rigid: true, shearTube: L-39 }', 'never releases'],
  ])('%s is refused', (limiter, cause) => {
    expect(errorsOf(limiter)).toEqual([expect.stringContaining(cause)]);
  });
});

describe('a shared limiter', () => {
  const OWN = '{ setTorque: 160 kNm, torqueRatio: 0.2 }';

  test('is the same for each of its drives, whichever comes first in the file', () => {
    const [first, holder, last] = read('{ sharedWith: d1 }', OWN, '{ sharedWith: d1, torqueRatio: 0.1 }').plant.drives;
    expect(holder!.limiter).toMatchObject({
      setTorqueNm: 160e3,
      torqueRatio: 0.5,
      sharedBy: [
        { driveId: 'd1', torqueRatio: 0.2 },
        { driveId: 'd0', torqueRatio: 0.2 },
        { driveId: 'd2', torqueRatio: 0.1 },
      ],
    });
    expect([first!.limiter, last!.limiter]).toEqual([holder!.limiter, holder!.limiter]);
  });

  test.each([
    ['{ sharedWith: d9 }', 'There is no drive d9'],
    ['{ sharedWith: d1 }', 'd1 has no limiter of its own'],
    ['{ sharedWith: d 0 }', 'cannot be an id'],
    ['{ sharedWith: d0, setTorque: 1 kNm }', 'describes the limiter'],
    [
      '{ sharedWith: d0 }, signals: { pressure: { source: bus, topic: p, unit: MPa } }',
      'belongs to the shared limiter',
    ],
  ])('%s is refused', (limiter, cause) => {
    expect(errorsOf(OWN, limiter)).toEqual([expect.stringContaining(cause)]);
  });
});
