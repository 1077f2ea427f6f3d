import type { JointFamily } from '@torquetwin/mechanics/joint-figures.js';
import { blankJoint, type JointRating } from './ratings.js';

const KYOWA = { maker: 'Kyowa', source: 'Kyowa Kogyo, Universal Joints; model-transcribed' };

type BlockRow = readonly [
  model: string,
  speedRpm: number,
  allowableNm: number,
  breakingNm: number,
  dutyDegRpmNm: number,
];

const SC_ROWS: readonly BlockRow[] = [
  ['SC-03', 4000, 0.13, 0.4, 8000],
  ['SC-04', 3300, 0.96, 2.9, 13_000],
  ['SC-05', 2800, 3.23, 9.8, 21_000],
  ['SC-06', 2500, 5.3, 16, 32_000],
  ['SC-08', 2200, 11.6, 35, 48_000],
  ['SC-10', 2000, 27.4, 83, 80_000],
  ['SC-12', 1800, 46, 140, 121_000],
  ['SC-14', 1600, 66, 200, 151_000],
  ['SC-16', 1400, 102, 310, 200_000],
  ['SC-18', 1200, 132, 400, 232_000],
  ['SC-20', 1000, 175, 530, 273_000],
  ['SC-22', 900, 251, 760, 344_000],
  ['SC-25', 800, 330, 1000, 406_000],
  ['SC-30', 700, 495, 1500, 531_000],
  ['SC-35', 600, 792, 2400, 711_000],
  ['SC-40', 500, 1188, 3600, 918_000],
  ['SC-45', 400, 1584, 4800, 1_150_000],
  ['SC-50', 300, 1914, 5800, 1_400_000],
];

const BLOCK_ROWS: readonly BlockRow[] = [
  ...SC_ROWS,
  // SP starts at size 08, and has the figures of SC.
  ...SC_ROWS.slice(4).map(([model, ...figures]): BlockRow => [model.replace('SC', 'SP'), ...figures]),
  ['SD-06', 2500, 3.96, 12, 32_000],
  ['SD-08', 2200, 8.58, 26, 48_000],
  ['SD-10', 2000, 20.1, 61, 80_000],
  ['SD-12', 1800, 33, 100, 121_000],
  ['SD-14', 1600, 46, 140, 151_000],
  ['SD-16', 1400, 76, 230, 200_000],
  ['SD-18', 1200, 96, 290, 232_000],
  ['SD-20', 1000, 129, 390, 273_000],
  ['SD-22', 900, 185, 560, 344_000],
  ['SD-25', 800, 248, 750, 406_000],
  ['SD-30', 700, 363, 1100, 531_000],
  ['SD-35', 600, 594, 1800, 711_000],
  ['SD-40', 500, 891, 2700, 918_000],
  ['SD-45', 400, 1155, 3500, 1_150_000],
  ['SD-50', 300, 1419, 4300, 1_400_000],
  ['NC-06', 1800, 5.3, 16, 28_000],
  ['NC-08', 1500, 11.6, 35, 42_000],
  ['NC-10', 1300, 27.4, 83, 70_000],
  ['NC-12', 1100, 46, 140, 106_000],
  ['NC-14', 1000, 66, 200, 133_000],
  ['NC-16', 900, 102, 310, 175_000],
  ['NC-18', 800, 132, 400, 203_000],
  ['NC-20', 700, 175, 530, 239_000],
  ['NC-22', 650, 251, 760, 302_000],
  ['NC-25', 600, 330, 1000, 356_000],
  ['NC-30', 550, 495, 1500, 465_000],
  ['ND-06', 1800, 3.96, 12, 28_000],
  ['ND-08', 1500, 8.58, 26, 42_000],
  ['ND-10', 1300, 20.1, 61, 70_000],
  ['ND-12', 1100, 33, 100, 106_000],
  ['ND-14', 1000, 46, 140, 133_000],
  ['ND-16', 900, 76, 230, 175_000],
  ['ND-18', 800, 96, 290, 203_000],
  ['ND-20', 700, 129, 390, 239_000],
  ['ND-22', 650, 185, 560, 302_000],
  ['ND-25', 600, 248, 750, 356_000],
  ['ND-30', 550, 363, 1100, 465_000],
];

type NeedleRow = readonly [
  size: string,
  speedRpm: number,
  allowableNm: number,
  breakingNm: number,
  capacityN: number,
  armMm: number,
];

/** The four types have the same sizes, and differ in their largest angle. */
const NEEDLE_ANGLES_DEG = { FJ: 25, FP: 25, CF: 20, CD: 20 };

const NEEDLE_ROWS: readonly NeedleRow[] = [
  ['32', 5000, 29, 110, 2700, 22.15],
  ['42', 5000, 78, 310, 3200, 29.3],
  ['52', 5000, 140, 580, 5600, 35.3],
  ['59', 5000, 240, 960, 6400, 41.4],
  ['70', 3500, 340, 1300, 7000, 47.5],
];

type PropellerRow = readonly [size: string, allowableNm: number, lifeConstantHours: number];

const PROPELLER_ROWS: readonly PropellerRow[] = [
  ['04', 400, 200],
  ['09', 900, 4170],
  ['20', 2000, 184_410],
  ['40', 4000, 194_410],
];

function kyowaJoint(model: string, family: JointFamily): JointRating {
  return { ...blankJoint(family), ...KYOWA, model, series: model.slice(0, 1), type: model.slice(0, 2) };
}

function propellerNote(model: string): string | null {
  const isKp = model.startsWith('KP');
  const notes = [
    !isKp && 'The life constant is that of the KP of this size.',
    model.endsWith('20') && 'The life constant is as printed, though out of trend with size 40.',
    !isKp && model.endsWith('40') && 'The table leaves open whether this type is made.',
  ];
  return notes.filter(Boolean).join(' ') || null;
}

export const KYOWA_JOINTS: readonly JointRating[] = [
  ...BLOCK_ROWS.map(([model, maxSpeedRpm, fatigueLimitNm, maxTorqueNm, maxDutyDegRpmNm]) => ({
    ...kyowaJoint(model, 'kyowa-block'),
    maxSpeedRpm,
    fatigueLimitNm,
    maxTorqueNm,
    maxDutyDegRpmNm,
  })),
  ...Object.entries(NEEDLE_ANGLES_DEG).flatMap(([type, maxAngleDeg]) =>
    NEEDLE_ROWS.map(([size, maxSpeedRpm, fatigueLimitNm, maxTorqueNm, bearingCapacityN, bearingArmMm]) => ({
      ...kyowaJoint(`${type}-${size}`, 'kyowa-needle'),
      maxAngleDeg,
      maxSpeedRpm,
      fatigueLimitNm,
      maxTorqueNm,
      bearingCapacityN,
      bearingArmMm,
    })),
  ),
  ...['KC', 'KD', 'KP'].flatMap((type) =>
    PROPELLER_ROWS.map(([size, fatigueLimitNm, lifeConstantHours]) => ({
      ...kyowaJoint(`${type}-${size}`, 'kyowa-propeller'),
      maxAngleDeg: 15,
      fatigueLimitNm,
      lifeConstantHours,
      greaseEveryHours: 500,
      note: propellerNote(`${type}-${size}`),
    })),
  ),
];
