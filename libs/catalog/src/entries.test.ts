import { english } from '@torquetwin/messages/message.js';
import { describe, expect, it } from 'vitest';
import { findEntry, listEntries, noSuchModel } from './entries.js';
import { JOINTS, LIMITERS } from './lookup.js';

describe('names', () => {
  it.each([
    ['s 450', 'S450'],
    ['NAJICO S-450', 'S450'],
    ['safety fit sra-450', 'SRA450'],
    ['ｆｊ－４２', 'FJ-42'],
    ['kyowa sc8', 'SC-08'],
    ['190 225', '190-225'],
    ['r3693-20', 'R3693.020'],
    ['DIN 808 R3693.010', 'R3693.010'],
  ])('finds %s', (name, model) => {
    expect(findEntry(name)?.model).toBe(model);
  });

  it('finds each model as itself', () => {
    for (const { model } of listEntries()) expect(findEntry(model)?.model).toBe(model);
  });

  it.each([
    ['S460', 'Did you mean S450 or S500 or S400?'],
    ['SC-13', 'Did you mean SC-12 or SC-14 or SC-10?'],
    ['SAR450', 'SRA450'],
    ['gearbox', 'List the catalogue'],
  ])('answers %s with "%s"', (name, cure) => {
    expect(findEntry(name)).toBeNull();
    expect(english(noSuchModel(name))).toContain(cure);
  });
});

it('has every model of each maker', () => {
  const counts = [{ maker: 'najico', kind: 'joint' }, { kind: 'limiter' }, { maker: 'Kyowa' }, { series: 'r3693' }];
  expect(counts.map((filter) => listEntries(filter).length)).toEqual([37, 53, 101, 9]);
  expect(() => listEntries({ series: 'X' })).toThrow(/series "X". Use one of A, 190, P, S/);
});

it('tells an unknown figure from one that a family does not have, and marks repairs', () => {
  const entry = findEntry('P280')!;
  expect(entry).toMatchObject({ maxTorqueNm: null, fatigueLimitNm: 86_000, repaired: ['bearingRatingNm'] });
  expect(entry.unknown).toEqual(['maxTorqueNm', 'maxSpeedAngleRpmDeg', 'tubeInertiaKgM2PerM']);
  expect(entry).not.toHaveProperty('maxDutyDegRpmNm');
});

// The selection leans on this when it rules out the sizes under one that is too small.
it('lists the sizes of each type by rising strength', () => {
  const figures = [
    'maxTorqueNm',
    'fatigueLimitNm',
    'bearingRatingNm',
    'maxDutyDegRpmNm',
    'lifeConstantHours',
    'minReleaseNm',
    'maxReleaseNm',
  ];
  const ratings: any[] = [...JOINTS, ...LIMITERS];
  for (const type of new Set(ratings.map((rating) => rating.type))) {
    for (const figure of figures) {
      const known = ratings.filter((rating) => rating.type === type).flatMap((rating) => rating[figure] ?? []);
      expect(known, `${type} ${figure}`).toEqual(known.toSorted((a, b) => a - b));
    }
  }
});
