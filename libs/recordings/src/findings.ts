import type { Life } from '@torquetwin/contracts/life.js';
import type { Analysis } from './analysis.js';
import { counted, damage, describeSkipped, hours, percent } from './figures.js';
import { inFlags } from './in-flags.js';
import type { RecordingFacts } from './reading/recording.js';

/** Whatever a reader must know before trusting the figures. */
export function caveats({ recording, drive, state }: Analysis, hasPlantFile: boolean): string[] {
  const { life, signals, notices } = state;
  const hasForecast = (life.fatigue.remainingHours ?? life.bearing.remainingHours) !== null;
  const { model, fatigueLimitNm, maxTorqueNm } = drive.joint;
  const lacksJoint = !hasPlantFile && (model ?? fatigueLimitNm ?? maxTorqueNm) === null;
  const rejected = signals.torque?.rejected ?? 0;
  return [
    lacksJoint &&
      'Name the joint to have its load judged, as in --joint S450 --angle 2.5. torquetwin catalog lists them.',
    ...readingCaveats(recording),
    ...recording.columns
      .filter(({ signal }) => signal !== 'product' && !signals[signal]?.samples)
      .map(({ signal, column }) => `"${column}" holds no usable ${signal}.`),
    signals.torque?.estimated && "The torque is estimated from the motor's signals, which miss the peaks in the shaft.",
    signals.pressure &&
      !drive.limiter?.calibration.length &&
      `The pressure was not judged. Add ${hasPlantFile ? "the limiter's chart" : '--set-torque and --set-pressure'}.`,
    rejected > 0 && `${counted(rejected, 'torque sample')} missing or implausible, and not counted.`,
    life.coverage !== null &&
      life.coverage < 0.999 &&
      `Good torque covers ${percent(life.coverage)} of the time. The hours left assume that the load in the gaps was the same.`,
    hasForecast &&
      life.provisionalReason !== null &&
      `The hours left are provisional: do not plan on them. ${life.provisionalReason}`,
    life.fatigue.atLeast &&
      "The torque gauge was clipped, so the life used is at least what is given. Check the gauge's range.",
    ...notices
      .filter(
        ({ key }) =>
          hasPlantFile || key === null || key.startsWith('signals.torque') || (inFlags(key) !== key && !lacksJoint),
      )
      .map(({ message }) => (hasPlantFile ? message : inFlags(message))),
  ].filter((caveat) => typeof caveat === 'string');
}

/** So much torque beyond all reason points to a wrong unit, in which the idle noise would pass for the load. */
export function unitDoubt({ state, recording }: Analysis): string | null {
  const { samples = 0, rejected = 0 } = state.signals.torque ?? {};
  const unreadable = recording.skipped.reduce(
    (sum, { reason, count }) => sum + (reason.includes('torque') ? count : 0),
    0,
  );
  if (rejected - unreadable <= samples / 10) return null;
  return `${counted(rejected - unreadable, 'torque sample')} are more than this drive can carry.`;
}

export function readingCaveats({ skipped, notes, zone }: RecordingFacts): string[] {
  const zoneNote = zone === null ? [] : [`The times name no zone, and were read as ${zone}. --zone changes that.`];
  return [...skipped.map(describeSkipped), ...notes, ...zoneNote];
}

export function describeColumns({ columns, timeColumn }: RecordingFacts): string[] {
  return [
    ...columns.map(({ signal, column, unit }) => `${signal} from "${column}"${unit ? ` in ${unit}` : ''}`),
    timeColumn === null ? 'time from the sampling rate' : `time from "${timeColumn}"`,
  ];
}

export function describeLayout({ layout, encoding, sheet }: RecordingFacts): string {
  return `${layout}, ${encoding ?? `sheet "${sheet ?? ''}"`}`;
}

type PartLife = Life['fatigue'] | Life['bearing'];

/** The damage that was seen, and a second line where filling in the gaps changes it. */
export function describeLifeUsed({ damage: seen, filledDamage, atLeast }: PartLife): string[] {
  if (seen === null) return [];
  const used = `${atLeast ? 'at least ' : ''}${damage(seen)} of the life used`;
  return damage(filledDamage) === damage(seen) ? [used] : [used, `${damage(filledDamage)} with the gaps filled in`];
}

/** The hours that a person is given first, and for a joint the longer, typical life where that reads differently. */
export function hoursLeftOf(life: PartLife): { first: string; typical: string | null } | null {
  if (life.remainingHours === null) return null;
  const typical = hours(life.remainingHours);
  const first = hours(('earliestHours' in life ? life.earliestHours : null) ?? life.remainingHours);
  return { first, typical: typical === first ? null : typical };
}

export function describeHoursLeft(life: PartLife): string {
  const left = hoursLeftOf(life);
  if (!left) return `no forecast${life.reason ? `: ${life.reason}` : ''}`;
  const mark = life.provisionalReason === null ? '' : 'provisional: ';
  const rest = left.typical === null ? '' : ` at the earliest, typically ${left.typical}`;
  return `${mark}${left.first} left at this duty${rest}`;
}
