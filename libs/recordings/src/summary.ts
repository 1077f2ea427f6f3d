import type { Life } from '@torquetwin/contracts/life.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import type { Analysis } from './analysis.js';
import { counted, duration, faultLength, figure, Figures, percent, printable } from './figures.js';
import { caveats, describeColumns, describeHoursLeft, describeLayout, describeLifeUsed } from './findings.js';
import { inFlags } from './in-flags.js';

const LABEL_WIDTH = 11;
const MAX_RELEASES = 10;
const MAX_FAULTS = 10;

/** What `analyze --json` prints. */
export function analysisJson(analysis: Analysis, hasPlantFile: boolean): object {
  const { state, recording, fromMs, toMs, torque, alarms, releases, passes, sensorFaults } = analysis;
  return {
    samples: state.signals.torque?.samples ?? 0,
    durationSeconds: Math.round((toMs - fromMs) * 100) / 1e5,
    startAt: recording.dated ? toInstant(fromMs) : null,
    torque: { ...torque, estimated: state.signals.torque?.estimated ?? false },
    life: recording.dated ? state.life : withoutDates(state.life),
    ...{ alarms, releases, passes, sensorFaults, recording },
    caveats: caveats(analysis, hasPlantFile),
  };
}

/** Forecast dates count from the end of the recording, so they need to know when that was. */
function withoutDates(life: Life): Life {
  const fatigue = { ...life.fatigue, endDate: null, earliestDate: null };
  return { ...life, fatigue, bearing: { ...life.bearing, endDate: null }, dueDate: null };
}

/** What `analyze` prints for a person. */
export function analysisText(analysis: Analysis, hasPlantFile: boolean): string {
  const { file, recording, drive, state, fromMs, toMs, torque, peak, alarms, releases } = analysis;
  const { fatigue, bearing } = state.life;
  const { joint } = drive;
  const write = new Figures(peak.torqueNm, recording.dated);
  const { samples = 0, rateHz = null } = state.signals.torque ?? {};
  const shareOf = (name: string, limitNm: number | null): string[] =>
    limitNm === null ? [] : [`${percent(Math.abs(peak.torqueNm) / limitNm)} of the ${name}, ${write.torque(limitNm)}`];
  const [fatigueUsed = 'unknown', ...fatigueFilled] = describeLifeUsed(fatigue);
  const [bearingUsed = 'unknown', ...bearingFilled] = describeLifeUsed(bearing);

  const sections: [string, string[]][] = [
    [
      'Recording',
      [
        `${file} (${describeLayout(recording)})`,
        describeColumns(recording).join(', '),
        `${counted(samples, 'sample')}${rateHz === null ? '' : ` at ${figure(rateHz, 4)} Hz`} over ${duration((toMs - fromMs) / 1000)}, from ${write.time(fromMs)}`,
      ],
    ],
    [
      'Drive',
      [
        [
          hasPlantFile && drive.name,
          `joint ${joint.model ?? 'of no named model'}`,
          joint.angleDeg !== null && `angle ${joint.angleDeg} deg`,
        ]
          .filter(Boolean)
          .join(', '),
      ],
    ],
    [
      'Torque',
      [
        `${write.torque(torque.minNm)} to ${write.torque(torque.maxNm)}, peak at ${write.time(peak.atMs)}`,
        ...shareOf('fatigue limit', joint.fatigueLimitNm),
        ...shareOf('maximum torque', joint.maxTorqueNm),
      ],
    ],
    [
      'Fatigue',
      [
        `${fatigueUsed}${fatigue.cycles === null ? '' : `, ${counted(fatigue.cycles, 'cycle')}`}`,
        ...fatigueFilled,
        describeHoursLeft(fatigue),
      ],
    ],
    ['Bearings', [bearingUsed, ...bearingFilled, describeHoursLeft(bearing)]],
    ['Sensors', describeFaults(analysis, write)],
    ['Passes', [describePasses(analysis, write)]],
    [
      'Releases',
      drive.limiter === null
        ? []
        : orNone([
            ...releases
              .slice(0, MAX_RELEASES)
              .map(
                ({ at, status, cause, peakNm }) =>
                  `${write.time(at)}: ${status}, cause ${cause}, peak ${write.torque(peakNm)}`,
              ),
            ...(releases.length > MAX_RELEASES ? [`and ${releases.length - MAX_RELEASES} more`] : []),
          ]),
    ],
    [
      'Alarms',
      orNone(
        alarms.flatMap(({ priority, kind, count, raisedAt, message }) => [
          `${kind} (${priority}), ${count === 1 ? 'at' : `${count} times from`} ${write.time(raisedAt)}`,
          `  ${message}`,
        ]),
      ),
    ],
    ['Note', caveats(analysis, hasPlantFile)],
  ];
  const text = sections
    .flatMap(([label, lines]) => lines.map((line, index) => (index === 0 ? label : '').padEnd(LABEL_WIDTH) + line))
    .join('\n');
  return printable(hasPlantFile ? text : inFlags(text));
}

function orNone(lines: string[]): string[] {
  return lines.length > 0 ? lines : ['none'];
}

function describeFaults({ sensorFaults }: Analysis, write: Figures): string[] {
  if (sensorFaults.length === 0) return ['no fault found'];
  const lines = sensorFaults
    .slice(0, MAX_FAULTS)
    .flatMap((fault) => [
      `${fault.kind} of ${fault.signal} at ${write.time(fault.startAt)}, for ${faultLength(fault)}`,
      `  ${fault.message}`,
    ]);
  return sensorFaults.length > MAX_FAULTS ? [...lines, `and ${sensorFaults.length - MAX_FAULTS} more`] : lines;
}

function describePasses({ passes }: Analysis, write: Figures): string {
  if (passes.length === 0) return 'none';
  const [steepest] = passes.filter(({ taf }) => taf !== null).sort((a, b) => b.taf! - a.taf!);
  const steadyNm = passes.reduce((most, pass) => Math.max(most, pass.steadyNm), 0);
  const taf = steepest ? `, highest TAF ${figure(steepest.taf!)} at ${write.time(steepest.startAt)}` : '';
  return `${passes.length.toLocaleString('en')}, steady torque up to ${write.torque(steadyNm)}${taf}`;
}
