import type { PastRecord, PastStep } from '@torquetwin/contracts/simulator.js';
import { Rng } from '../model/rng.js';
import type { DriveSpec } from '../model/simulated-drive.js';
import { SHEAR_TUBE } from '../network/plant-sections.js';
import { DEMO_DRIVES, LEAK } from './demo-mill.js';
import { recordShiftSample, SAMPLE_SECONDS, type ShiftSample } from './shift-sample.js';
import { PRODUCTS } from './demo-scripts.js';

const MINUTE_MS = 60_000;
const SHIFTS_PER_DAY = 3;
const SHIFT_MS = 8 * 60 * MINUTE_MS;
const DAY_MS = SHIFTS_PER_DAY * SHIFT_MS;
const DAYS = 28;
/** The last shift sample is this recent, so that a chart of the last hour has something too. */
const LAST_SAMPLE_AGO_MS = 30 * MINUTE_MS;
const LOG_PERIOD_MS = 5 * MINUTE_MS;
/** The oil warms and cools by so much of its pressure each day. */
const DAILY_SWING = 0.008;

type Incident = NonNullable<ShiftSample['incident']> & { repair?: { minutes: number; note: string } };

/** By days ago. Each falls in that day's second shift. */
const INCIDENTS: Record<number, Incident> = {
  26: { type: 'cold-slab', driveId: 'r1-top' },
  23: { type: 'cobble', driveId: 'f1-top', repair: { minutes: 35, note: 'Cobble cut out of the gap.' } },
  19: { type: 'cold-slab', driveId: 'r1-top' },
  16: { type: 'tube-failure', driveId: 'r1-top', repair: { minutes: 50, note: 'Scale had broken the tube.' } },
  12: { type: 'cobble', driveId: 'f1-bottom', repair: { minutes: 25, note: 'Tail folded under the entry guide.' } },
  10: { type: 'cold-slab', driveId: 'r1-top' },
  4: { type: 'cobble', driveId: 'f1-top', repair: { minutes: 20, note: 'Head end turned up.' } },
  1: { type: 'cold-slab', driveId: 'r1-top' },
};

/** By days ago: drive, person and record. Each falls in that day's first shift. */
const WORK: Record<number, [string, string, PastRecord][]> = {
  25: greasing(),
  20: [['f1-bottom', 'engineer1', { type: 'joint-replaced', serial: 'SIM-2041', note: 'Planned change.' }]],
  15: [['r1-top', 'engineer1', { type: 'inspection', note: 'Lug and cover checked after the release.' }]],
  11: greasing(),
  8: [['r1-bottom', 'fitter1', { type: 'gauge-reading', pressureMPa: 88, note: 'Check of the sensor.' }]],
  2: [['f1-bottom', 'operator1', { type: 'note', note: 'Oil film around the filler plug.' }]],
};

function greasing(): [string, string, PastRecord][] {
  return DEMO_DRIVES.map(({ spec }) => [spec.id, 'fitter1', { type: 'greasing', note: 'Maintenance stop.' }]);
}

/**
 * The demo mill's last four weeks, a day at a time. Pressure is there throughout, and the other signals for one sample
 * of each shift. The twin is left to fill in the time between.
 */
export function* pastDays(nowMs: number): Generator<PastStep[], undefined> {
  const past = new Past(Math.floor(nowMs / 1000) * 1000);
  for (let daysAgo = DAYS - 1; daysAgo >= 0; daysAgo--) {
    yield Array.from({ length: SHIFTS_PER_DAY }, (_, shift) => [...past.shift(daysAgo, shift)]).flat();
  }
}

class Past {
  private readonly rng = new Rng(1, 'past');

  constructor(private readonly nowMs: number) {}

  *shift(daysAgo: number, shift: number): Generator<PastStep> {
    const shiftsAgo = (daysAgo + 1) * SHIFTS_PER_DAY - 1 - shift;
    const startMs = this.nowMs - LAST_SAMPLE_AGO_MS - shiftsAgo * SHIFT_MS;
    const incident = shift === 1 ? INCIDENTS[daysAgo] : undefined;
    const product = PRODUCTS[Math.floor(this.rng.between(0, PRODUCTS.length))]!;
    const series = DEMO_DRIVES.flatMap(({ spec }) => {
      const limiter = { ...spec.limiter, startPressureMPa: this.pressureMPa(spec, startMs) };
      return recordShiftSample({ ...spec, limiter }, { seed: shiftsAgo, product, incident });
    });
    yield { type: 'shift-sample', atMs: startMs, lengthMs: SAMPLE_SECONDS * 1000, series, product: product.name };

    let atMs = startMs + SAMPLE_SECONDS * 1000;
    yield { type: 'acknowledgement', atMs: atMs + this.rng.between(5, 90) * 1000, by: `operator${shift + 1}` };
    if (incident?.repair) {
      const { driveId, repair } = incident;
      yield this.log(atMs, (atMs += repair.minutes * MINUTE_MS), driveId);
      const pressureMPa = DEMO_DRIVES.find(({ spec }) => spec.id === driveId)!.spec.limiter.setPressureMPa;
      const record = { type: 'restoration', note: repair.note, pressureMPa, shearTube: SHEAR_TUBE } as const;
      yield work(atMs, [driveId, 'fitter1', record]);
    }
    if (shift === 0 && daysAgo in WORK) {
      yield this.log(atMs, (atMs += 120 * MINUTE_MS));
      yield* WORK[daysAgo]!.map((job) => work(atMs, job));
    }
    yield this.log(atMs, Math.min(this.nowMs, startMs + SHIFT_MS));
  }

  private log(fromMs: number, toMs: number, emptyDriveId?: string): PastStep {
    const length = Math.floor((toMs - fromMs) / LOG_PERIOD_MS);
    const series = DEMO_DRIVES.map(({ spec }) => {
      const values = Float64Array.from({ length }, (_, i) =>
        spec.id === emptyDriveId
          ? 0
          : this.pressureMPa(spec, fromMs + i * LOG_PERIOD_MS) + spec.noise.pressureMPa * this.rng.noise(),
      );
      return { driveId: spec.id, signal: 'pressure', periodMs: LOG_PERIOD_MS, values };
    });
    return { type: 'log', atMs: fromMs, series };
  }

  /** It ends where the present begins. */
  private pressureMPa({ id, limiter }: DriveSpec, atMs: number): number {
    const daysAgo = (this.nowMs - atMs) / DAY_MS;
    const lostMPa = id === LEAK.driveId ? Math.max(0, LEAK.days - daysAgo) * LEAK.mPaPerDay : 0;
    return limiter.setPressureMPa * (1 + DAILY_SWING * Math.sin(2 * Math.PI * daysAgo)) - lostMPa;
  }
}

function work(atMs: number, [driveId, by, record]: [string, string, PastRecord]): PastStep {
  return { type: 'record', atMs, driveId, by, record: { ...record, note: `${record.note} (simulated)` } };
}
