import type { FigureName } from '@torquetwin/catalog/entries.js';
import type { CatalogEntry } from '@torquetwin/contracts/catalog.js';
import { textTable } from './text-table.js';

/** The key is what gives the figure in the plant file. A figure with a heading has a column in the list. */
const FIGURES: Record<FigureName, { label: string; unit: string; key?: string; heading?: string }> = {
  maxTorqueNm: { label: 'maximum torque, Ty', unit: 'Nm', key: 'joint.maxTorque', heading: 'Ty' },
  fatigueLimitNm: { label: 'fatigue limit, Tw', unit: 'Nm', key: 'joint.fatigueLimit', heading: 'Tw' },
  bearingRatingNm: { label: 'bearing rating, 2RC', unit: 'Nm', key: 'joint.bearingRating', heading: '2RC' },
  chartTorqueNm: { label: 'torque on the 10 degree chart', unit: 'Nm', key: 'joint.chartTorque' },
  maxAngleDeg: { label: 'largest angle of each joint', unit: 'deg', key: 'joint.maxAngle', heading: 'angle' },
  specificAngleDeg: { label: 'specific angle', unit: 'deg', key: 'joint.specificAngle' },
  highSpeedAngleDeg: { label: 'largest angle over 500 rpm', unit: 'deg', key: 'joint.highSpeedAngle' },
  maxSpeedRpm: { label: 'highest speed', unit: 'rpm', key: 'joint.maxSpeed', heading: 'speed' },
  maxSpeedAngleRpmDeg: { label: 'limit on speed x angle', unit: 'rpm deg', key: 'joint.maxSpeedAngle' },
  maxDutyDegRpmNm: {
    label: 'limit on angle x speed x torque',
    unit: 'deg rpm Nm',
    key: 'joint.maxDuty',
    heading: 'duty',
  },
  bearingCapacityN: { label: 'bearing load rating, C', unit: 'N', key: 'joint.bearingCapacity', heading: 'C' },
  bearingArmMm: { label: 'bearing arm', unit: 'mm', key: 'joint.bearingArm' },
  lifeConstantHours: { label: 'life constant', unit: 'h', key: 'joint.lifeConstant', heading: 'life constant' },
  greaseEveryHours: { label: 'greasing interval', unit: 'h', key: 'joint.greaseEvery' },
  minReleaseNm: { label: 'lowest release torque', unit: 'Nm', heading: 'from' },
  maxReleaseNm: { label: 'highest release torque', unit: 'Nm', heading: 'to' },
  swingMm: { label: 'swing diameter', unit: 'mm' },
  boreMm: { label: 'bore', unit: 'mm', heading: 'bore' },
  outsideMm: { label: 'outside diameter', unit: 'mm', heading: 'outside' },
  overallLengthMm: { label: 'length', unit: 'mm' },
  massKg: { label: 'mass', unit: 'kg' },
  inertiaKgM2: { label: 'moment of inertia', unit: 'kg m2' },
  stiffnessNmPerRad: { label: 'torsional stiffness', unit: 'Nm/rad' },
  tubeInertiaKgM2PerM: { label: 'inertia of a metre of tube', unit: 'kg m2' },
  tubeStiffnessNmPerRad: { label: 'stiffness of a metre of tube', unit: 'Nm/rad' },
};

const KYOWA_FIGURES: Partial<typeof FIGURES> = {
  maxTorqueNm: { ...FIGURES.maxTorqueNm, label: 'breaking torque, taken as Ty', heading: 'breaking' },
  fatigueLimitNm: { ...FIGURES.fatigueLimitNm, label: 'allowable torque, taken as Tw', heading: 'allowable' },
};

function figuresOf(entry: CatalogEntry): ((typeof FIGURES)[FigureName] & { name: FigureName; text: string })[] {
  return (Object.keys(FIGURES) as FigureName[]).flatMap((name) => {
    const value = entry[name];
    if (value === undefined) return [];
    const figure = (entry.maker === 'Kyowa' ? KYOWA_FIGURES[name] : undefined) ?? FIGURES[name];
    // A rating is shown with all its digits, in the unit of its maker's table.
    const inThousands = entry.maker === 'NAJICO' && figure.unit.startsWith('Nm');
    const text =
      value === null ? 'unknown' : inThousands ? `${value / 1000} k${figure.unit}` : `${value} ${figure.unit}`;
    return [{ ...figure, name, text }];
  });
}

export function describeEntry(entry: CatalogEntry): string {
  const { model, maker, kind, series, repaired, unknown, fitsJoint, note, source } = entry;
  const rows = figuresOf(entry).map(({ name, label, text, key }) => [
    label,
    text,
    repaired.includes(name) ? 'repaired' : unknown.includes(name) && key ? `give ${key} from the maker's figures` : '',
  ]);
  return [
    `${model}: ${maker} ${kind}, series ${series}${repaired.includes('model') ? ' (its size is repaired)' : ''}`,
    ...textTable([...rows, ...(fitsJoint ? [['made for the joint', fitsJoint]] : [])], '  '),
    ...(note ? [`Note: ${note}`] : []),
    `Source: ${source}`,
  ].join('\n');
}

export function describeEntries(entries: CatalogEntry[]): string {
  const titleOf = ({ maker, series, kind }: CatalogEntry): string => `${maker} ${series} ${kind}s`;
  const tables = [...new Set(entries.map(titleOf))].map((title) => {
    const members = entries.filter((entry) => titleOf(entry) === title);
    const columnsOf = (entry: CatalogEntry): ReturnType<typeof figuresOf> =>
      figuresOf(entry).filter(({ heading }) => heading);
    const rows = members.map((entry) => {
      const mark = (name: string): string => (entry.repaired.includes(name) ? '*' : '');
      return [entry.model + mark('model'), ...columnsOf(entry).map(({ name, text }) => text + mark(name))];
    });
    const headings = ['model', ...columnsOf(members[0]!).map(({ heading = '' }) => heading)];
    return [title, ...textTable([headings, ...rows], '  ')].join('\n');
  });
  return [...tables, '* Repaired from a scanning error. Name a model to see all its figures, notes and source.'].join(
    '\n\n',
  );
}
