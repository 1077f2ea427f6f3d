import type { CostlyEvent, LifeExplanation } from '@torquetwin/contracts/life-explanation.js';
import type { Life } from '@torquetwin/contracts/life.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { type Cycle, listCycles } from '@torquetwin/fatigue/cycles.js';
import { LoadMatrix } from '@torquetwin/fatigue/load-matrix.js';
import type { CycleSink } from '@torquetwin/fatigue/timed-rainflow.js';
import { msg } from '@torquetwin/messages/message.js';
import type { ForecastLimits } from '@torquetwin/plant/parts/fatigue.js';
import { lifeAssumptions } from './life-assumptions.js';
import { type LifeBefore, NEW_PARTS } from './life-ports.js';
import { LifeModel, type LifeRatings } from './life-ratings.js';
import { LifeSum, type ServiceSpan, WHOLE_HISTORY } from './life-sum.js';
import { curvePoints, loadSpectrum, rainflowMatrix } from './load-charts.js';
import { dateOf, DAY_MS, type LoadHour } from './load-hour.js';
import { fatigueHours } from './remaining-life.js';
import { addUsage, noUsage, type Usage } from './usage.js';
import { fillRatio } from './watched-time.js';

const SLOPES = [3, 5, 8];
const EVENTS = 20;
/** Cycles whose peaks lie this close to a costlier one are its ringing. */
const EVENT_SPAN_MS = 2000;
const CANDIDATES = 1000;

interface TimedCycle extends Cycle {
  atMs: number;
  damage: number;
}

export interface ExplainOptions {
  /** The whole history by default. */
  span?: ServiceSpan;
  /** What the joint had used before that; `usedLife.fatigue` by default. */
  before?: LifeBefore;
}

/** Where a joint's life has gone, from its load hours. Its memory grows only with the number of days. */
export class LifeExplainer {
  private readonly model: LifeModel;
  private readonly sum: LifeSum;
  private readonly slopeSums: LifeSum[];
  private readonly before: LifeBefore;
  private readonly limits: ForecastLimits;
  private readonly matrix = new LoadMatrix();
  private readonly days = new Map<number, { usage: Usage; peakNm: number | null }>();
  private costliest: TimedCycle[] = [];

  constructor(
    ratings: LifeRatings & { fatigue: ForecastLimits },
    { span = WHOLE_HISTORY, before }: ExplainOptions = {},
  ) {
    this.model = new LifeModel(ratings);
    this.before = before ?? { ...NEW_PARTS, fatigueDamage: ratings.usedLife.fatigue };
    this.limits = ratings.fatigue;
    this.sum = new LifeSum(this.model, span, (rangeNm, meanNm, count, atMs) => {
      this.matrix.addCycle(rangeNm, meanNm, count);
      this.noteCycle(rangeNm, meanNm, count, atMs);
    });
    this.slopeSums = [...new Set([...SLOPES, ratings.fatigue.slope])]
      .sort((a, b) => a - b)
      .map((slope) => new LifeSum(new LifeModel({ ...ratings, fatigue: { ...ratings.fatigue, slope } }), span));
  }

  /** Give the hours in the order in which the twin made them. */
  add(load: LoadHour): void {
    for (const sum of this.slopeSums) sum.add(load);
    const usage = this.sum.add(load);
    if (!usage) return;
    this.matrix.add(this.sum.countedCells(load));
    const largest = load.largestCycles;
    for (let at = 0; at < largest.length; at += 4) {
      this.noteCycle(largest[at]!, largest[at + 1]!, largest[at + 2]!, largest[at + 3]!);
    }
    const number = Math.floor(load.atMs / DAY_MS);
    const day = this.days.get(number) ?? { usage: noUsage(), peakNm: null };
    addUsage(day.usage, usage);
    if (load.peakNm !== null) day.peakNm = Math.max(day.peakNm ?? 0, load.peakNm);
    this.days.set(number, day);
  }

  /**
   * Call it once, after the last hour, with the life that the twin gives for the same hours. Without that, no time is
   * filled in and any overload calls for an inspection.
   */
  explain(life?: Life): LifeExplanation {
    const { model, before } = this;
    const { total, overloadAtMs } = this.sum.totals();
    this.sum.finish();
    const cells = listCycles(this.matrix.cells());
    // Classing moves the sum a little. The charts are scaled so that they add up to the exact one.
    const classed = model.curve?.damage(this.matrix.cells()) ?? 0;
    const scale = classed > 0 ? total.fatigueDamage / classed : 1;
    const cycles = cells.map((cell) => ({
      ...cell,
      damage: model.curve && scale * cell.count * model.curve.cycleDamage(cell.rangeNm, cell.meanNm),
    }));
    const spectrum = loadSpectrum(model, cycles);
    const withheld = (life?.inspectionRequired ?? overloadAtMs !== null) ? msg('life.inspect') : null;
    const fill = fillRatio((life?.filledHours ?? 0) * 3600, total.coveredSeconds);
    const provisionalReason = life?.fatigue.provisionalReason ?? null;
    return {
      fatigueDamageBefore: before.fatigueDamage,
      spectrum,
      curve: curvePoints(model, spectrum[0]?.amplitudeNm ?? 0),
      matrix: rainflowMatrix(cycles),
      days: this.listDays(),
      events: this.listEvents(total.fatigueDamage),
      slopes: this.slopeSums.map((sum) => {
        const { slope } = sum.model.ratings.fatigue;
        const evidence = { model: sum.model, before, withheld, ...sum.totals() };
        const { damage, earliestHours, remainingHours, filledDamage } = fatigueHours(evidence, fill);
        const inUse = slope === model.ratings.fatigue.slope;
        return { slope, inUse, damage, earliestHours, remainingHours, filledDamage, provisionalReason };
      }),
      assumptions: lifeAssumptions(model, this.limits),
    };
  }

  private readonly noteCycle: CycleSink = (rangeNm, meanNm, count, atMs) => {
    const damage = count * (this.model.curve?.cycleDamage(rangeNm, meanNm) ?? 0);
    if (damage > 0) this.costliest.push({ rangeNm, meanNm, count, atMs, damage });
    if (this.costliest.length >= 2 * CANDIDATES) this.costliest = this.costliest.sort(byDamage).slice(0, CANDIDATES);
  };

  private listDays(): LifeExplanation['days'] {
    const { curve, law, ratings } = this.model;
    return [...this.days]
      .sort(([a], [b]) => a - b)
      .map(([number, { usage, peakNm }]) => ({
        date: dateOf(number * DAY_MS),
        coveredHours: usage.coveredSeconds / 3600,
        operatingHours: usage.operatingSeconds / 3600,
        peakNm,
        cycles: ratings.fatigue.gateNm === null ? null : usage.cycles,
        fatigueDamage: curve && usage.fatigueDamage,
        // A day of earlier bearings, or with no known speed or angle, has none that could be counted.
        bearingDamage:
          law && (usage.bearingSeconds > 1e-6 || usage.operatingSeconds === 0) ? usage.bearingDamage : null,
      }));
  }

  private listEvents(totalDamage: number): CostlyEvent[] {
    const events: { atMs: number; peakNm: number; rangeNm: number; damage: number }[] = [];
    for (const { atMs, rangeNm, meanNm, damage } of this.costliest.sort(byDamage)) {
      const peakNm = Math.abs(meanNm) + rangeNm / 2;
      const event = events.find((each) => Math.abs(each.atMs - atMs) <= EVENT_SPAN_MS);
      if (!event) events.push({ atMs, peakNm, rangeNm, damage });
      else Object.assign(event, { damage: event.damage + damage, peakNm: Math.max(event.peakNm, peakNm) });
    }
    return events
      .sort(byDamage)
      .slice(0, EVENTS)
      .map(({ atMs, ...event }) => ({
        at: toInstant(Math.round(atMs)),
        ...event,
        share: Math.min(1, event.damage / totalDamage),
      }));
  }
}

function byDamage(a: { damage: number }, b: { damage: number }): number {
  return b.damage - a.damage;
}
