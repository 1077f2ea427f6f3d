import { AlarmBook } from '@torquetwin/alarms/alarm-book.js';
import { settingOf } from '@torquetwin/alarms/kinds.js';
import { PRIORITIES } from '@torquetwin/contracts/alarm-kinds.js';
import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Release } from '@torquetwin/contracts/limiter.js';
import type { Pass } from '@torquetwin/contracts/pass.js';
import type { SensorFault } from '@torquetwin/contracts/sensor-fault.js';
import { RecordingTwin } from '@torquetwin/engine/recording-twin.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import { endMs, type Reading, type Stretch } from '@torquetwin/samples/block.js';
import type { TwinOutput } from '@torquetwin/twin/ports.js';
import { Envelope } from './envelope.js';
import { PeakFinder, type Peak } from './peak-finder.js';
import type { RecordingFacts } from './reading/recording.js';

/** What a twin makes of one recording. Lists are oldest first, and alarms the most urgent first. */
export interface Analysis {
  file: string;
  recording: RecordingFacts;
  drive: Drive;
  state: DriveState;
  fromMs: number;
  toMs: number;
  torque: { minNm: number; maxNm: number };
  peak: Peak;
  envelopes: Map<string, Envelope>;
  alarms: Alarm[];
  releases: Release[];
  passes: Pass[];
  sensorFaults: SensorFault[];
}

/** Runs a recording through the twin and the alarm book that the daemon uses. */
export class Analyser {
  private readonly twin: RecordingTwin;
  private readonly book = new AlarmBook();
  private readonly envelopes = new Map<string, Envelope>();
  private readonly peaks = new PeakFinder();
  private readonly releases = new Map<string, Release>();
  private readonly passes = new Map<string, Pass>();
  private readonly faults = new Map<string, SensorFault>();
  private span = { fromMs: Infinity, toMs: -Infinity };

  /** `listen` is given every output of the twin. */
  constructor(
    private readonly drive: Drive,
    private readonly listen?: (output: TwinOutput) => void,
  ) {
    this.twin = new RecordingTwin(drive);
  }

  add(readings: Reading[]): void {
    this.follow(this.twin.apply(readings));
  }

  finish(file: string, recording: RecordingFacts): Analysis {
    this.follow(this.twin.end());
    const range = this.envelopes.get('torque')?.range();
    const { peak } = this.peaks;
    const alarms = this.book.open().sort((a, b) => PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority));
    const state = this.twin.twin.state();
    if (!range || !peak) {
      const implausible = alarms.find(({ kind }) => kind === 'signal-implausible');
      const why = implausible ?? state.notices.find(({ about }) => about === 'torque');
      const cure =
        recording.columns[0]?.signal === 'torque'
          ? `${implausible ? 'It is more than this drive can carry. ' : ''}Check the joint, --torque and --torque-unit.`
          : (why?.message ??
            "To estimate it from the motor, the file needs a speed too, and the plant file the motor's inertia and ratings.");
      throw new InputError(`${file}: No torque in it can be used. ${cure}`);
    }
    return {
      ...{ file, recording, state, peak, alarms, ...this.span },
      drive: this.drive,
      torque: { minNm: range.min, maxNm: range.max },
      envelopes: this.envelopes,
      releases: [...this.releases.values()].filter(({ status }) => status !== 'withdrawn'),
      passes: [...this.passes.values()],
      sensorFaults: [...this.faults.values()].sort((a, b) => a.startAt.localeCompare(b.startAt)),
    };
  }

  private follow(outputs: TwinOutput[]): void {
    const { drive } = this;
    for (const output of outputs) {
      this.listen?.(output);
      if (output.type === 'stretch') this.addStretch(output.stretch);
      else if (output.type === 'release') this.releases.set(output.release.id, output.release);
      else if (output.type === 'pass') this.passes.set(output.pass.startAt, output.pass);
      else if (output.type === 'sensor-fault') {
        const { fault } = output;
        this.faults.set(`${fault.signal} ${fault.kind} ${fault.startAt}`, fault);
      } else if (output.type === 'condition') {
        const { kind } = output.condition;
        this.book.report(drive.id, output.condition, settingOf(kind, drive.alarms).priority);
      }
    }
    this.peaks.keepFrom(this.twin.history);
  }

  private addStretch(stretch: Stretch): void {
    let envelope = this.envelopes.get(stretch.signal);
    if (!envelope) this.envelopes.set(stretch.signal, (envelope = new Envelope()));
    envelope.add(stretch);
    if (stretch.signal !== 'torque') return;
    this.peaks.add(stretch);
    this.span = { fromMs: Math.min(this.span.fromMs, stretch.t0Ms), toMs: Math.max(this.span.toMs, endMs(stretch)) };
  }
}

/**
 * The drive as a recording shows it. A twin would wait for a signal that the plant file gives and the file lacks, and
 * how soon a live signal goes stale says nothing of a recorded one.
 */
export function asRecorded(drive: Drive, { columns }: RecordingFacts): Drive {
  const signals = columns.flatMap(({ signal }) => {
    const settings = drive.signals[signal];
    return settings ? [[signal, { ...settings, staleAfterMs: null, onChange: false }] as const] : [];
  });
  return { ...drive, signals: Object.fromEntries(signals) };
}
