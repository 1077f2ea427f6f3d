import { figureText } from '@torquetwin/mechanics/figure-text.js';
import type { LoadedPlant } from './load.js';
import type { Drive, Joint } from './plant.js';
import { PlantError, type PlantProblem } from './problems.js';

type DriveSummary = Pick<Drive, 'id' | 'name' | 'limiter' | 'joint'> & { signals: string[] };

/** What `check` prints. Of a source it holds only the name and type, and so no secret. */
export interface CheckResult {
  ok: boolean;
  file: string;
  errors: PlantProblem[];
  warnings: PlantProblem[];
  /** Both are empty when there are errors. */
  sources: { id: string; type: string }[];
  drives: DriveSummary[];
  /** Null unless the file describes a fleet view. `daemons` are those that it expects. */
  fleet: { prefix: string; daemons: string[] } | null;
}

export function checkPlant(file: string, loadPlant: (file: string) => LoadedPlant): CheckResult {
  try {
    const { plant, warnings } = loadPlant(file);
    const sources = plant.sources.map(({ id, type }) => ({ id, type }));
    const fleet = plant.fleet && { prefix: plant.fleet.prefix, daemons: plant.fleet.daemons.map(({ name }) => name) };
    return { ok: true, file, errors: [], warnings, sources, drives: plant.drives.map(summarise), fleet };
  } catch (error) {
    if (!(error instanceof PlantError)) throw error;
    return { ok: false, file, errors: error.errors, warnings: error.warnings, sources: [], drives: [], fleet: null };
  }
}

function summarise({ id, name, limiter, joint, signals }: Drive): DriveSummary {
  return { id, name, limiter, joint, signals: Object.keys(signals) };
}

/** For a person. It repeats the main figures as they were understood, so that a wrong unit shows. */
export function describeCheck({ ok, file, errors, warnings, sources, drives, fleet }: CheckResult): string {
  if (!ok) return new PlantError(errors).message;
  const contents = fleet
    ? [`a fleet view of ${fleet.prefix}/ that expects ${fleet.daemons.join(', ') || 'no daemon by name'}`]
    : [count(drives, 'drive'), count(sources, 'source')];
  const counts = [...contents, count(warnings, 'warning')];
  return [
    `${file} is valid: ${counts.join(', ')}.`,
    ...drives.map(describeDrive),
    ...warnings.map(({ message }) => `warning: ${message}`),
  ].join('\n');
}

function describeDrive({ id, limiter, joint, signals }: DriveSummary): string {
  const named = (part: string, model: string | null): string => (model ? `${part} ${model}` : part);
  const setting = limiter
    ? `${named('limiter', limiter.model)} set to ${figureText(limiter.setTorqueNm, 'Nm')}`
    : 'no limiter';
  const parts = [
    setting,
    `${named('joint', joint.model)} (${describeRatings(joint)})`,
    `signals ${signals.join(', ')}`,
  ];
  return `  ${id}: ${parts.join('; ')}`;
}

function describeRatings(joint: Joint): string {
  const rating = (label: string, name: 'maxTorqueNm' | 'fatigueLimitNm' | 'bearingRatingNm'): string =>
    `${label} ${figureText(joint[name], 'Nm')}${joint.repaired.includes(name) ? ' repaired' : ''}`;
  const isKyowa = joint.family.startsWith('kyowa');
  return [
    rating(isKyowa ? 'breaking torque as Ty' : 'Ty', 'maxTorqueNm'),
    rating(isKyowa ? 'allowable torque as Tw' : 'Tw', 'fatigueLimitNm'),
    ...(joint.family === 'najico' ? [rating('2RC', 'bearingRatingNm')] : []),
  ].join(', ');
}

function count(items: unknown[], noun: string): string {
  return `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
}
