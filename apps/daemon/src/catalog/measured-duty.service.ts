import { Injectable } from '@nestjs/common';
import type { DriveSizingQuery } from '@torquetwin/contracts/sizing.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { DEFAULT_SAFETY_FACTOR } from '@torquetwin/mechanics/selection-rules.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import { PassTable } from '@torquetwin/storage/pass-table.js';
import { hourOf } from '@torquetwin/twin/life/load-hour.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { Problem } from '../http/problem.js';
import { LoadHistoryService } from '../life/load-history.service.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { TrendsService } from '../trends/trends.service.js';
import type { MeasuredDuty } from '@torquetwin/catalog/sizing/drive-sizing.js';
import { MeasuredCycle } from '@torquetwin/twin/life/measured-cycle.js';

const DEFAULT_SPAN_MS = 30 * 86_400_000;
const NORMAL_PERCENTILE = 0.95;
/** The trend's first and last intervals reach out of the span by up to one of this many parts of it. */
const TREND_POINTS = 1000;

interface Span {
  fromMs: number;
  toMs: number;
}

/** Reads what a drive has carried: its peaks from the trends, its passes, and its load history. */
@Injectable()
export class MeasuredDutyService {
  private readonly passes: PassTable;

  constructor(
    private readonly runtime: Runtime,
    private readonly checkpoint: CheckpointService,
    private readonly twins: TwinsService,
    private readonly trends: TrendsService,
    private readonly loads: LoadHistoryService,
  ) {
    this.passes = new PassTable(runtime.folder.db);
  }

  async read(driveId: string, query: DriveSizingQuery): Promise<MeasuredDuty> {
    const drive = this.twins.drive(driveId);
    const toMs = query.to ?? this.runtime.scheduler.now();
    const span = { fromMs: query.from ?? toMs - DEFAULT_SPAN_MS, toMs };
    if (span.fromMs >= toMs)
      throw Problem.ofFields([{ field: 'from', message: 'must be before `to`, which defaults to now' }]);
    await this.checkpoint.settled();
    const steadyNm: number[] = [];
    await this.passes.scan(driveId, { from: span.fromMs, to: toMs }, (pass) => steadyNm.push(pass.steadyNm));
    const cycle = await this.readCycle(drive, span);

    const peakNm = await this.largest(driveId, 'torque', span);
    const ofPassesNm = Float64Array.from(steadyNm).sort()[Math.ceil(NORMAL_PERCENTILE * steadyNm.length) - 1];
    const torqueNm = ofPassesNm ?? (peakNm === null ? null : cycle.torqueWithinNm(NORMAL_PERCENTILE));
    const speedRpm = await this.largest(driveId, 'speed', span);
    const angleDeg = await this.largest(driveId, 'angle', span);
    const { joint } = drive;
    const notes = [
      ofPassesNm === undefined &&
        torqueNm !== null &&
        'With no passes, the normal torque is the one that 95 % of the turning stayed within.',
      speedRpm === null && joint.speedRpm !== null && "The speed is the plant file's, not a measured one.",
      angleDeg === null && joint.angleDeg !== null && "The angle is the plant file's, not a measured one.",
      this.twins.state(driveId).signals.torque?.estimated === true &&
        "The torque is estimated from the motor's signals, and lacks the peaks at the spindle.",
    ];
    return {
      drive,
      from: toInstant(span.fromMs),
      to: toInstant(toMs),
      passes: steadyNm.length,
      duty: {
        peakNm,
        points: [{ torqueNm, speedRpm: speedRpm ?? joint.speedRpm, angleDeg: angleDeg ?? joint.angleDeg }],
        cycle: peakNm === null ? null : cycle.cycle(),
        wantedLifeHours: query.lifeHours ?? null,
        safetyFactor: query.safetyFactor ?? DEFAULT_SAFETY_FACTOR,
      },
      notes: notes.filter((note) => note !== false),
    };
  }

  private readCycle({ id: driveId, joint }: Drive, span: Span): Promise<MeasuredCycle> {
    const cycle = new MeasuredCycle(joint);
    const finish = (): MeasuredCycle => {
      for (const load of this.twins.twin(driveId).life.openHours()) {
        if (load.atMs >= hourOf(span.fromMs) && hourOf(load.atMs) <= span.toMs) cycle.add(load);
      }
      return cycle;
    };
    return this.loads.read({ driveId, ...span }, (load) => cycle.add(load), finish);
  }

  /** Of a signal's magnitude; null when it has no good sample in the span. */
  private async largest(driveId: string, signal: string, { fromMs, toMs }: Span): Promise<number | null> {
    if (!(signal in this.twins.state(driveId).signals)) return null;
    const { items } = await this.trends.read(driveId, {
      signal,
      from: fromMs,
      to: toMs,
      points: TREND_POINTS,
      format: 'json',
    });
    return items.length === 0 ? null : Math.max(...items.map(({ min, max }) => Math.max(-min, max)));
  }
}
