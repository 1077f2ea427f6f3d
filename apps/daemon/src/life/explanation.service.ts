import { Injectable } from '@nestjs/common';
import type { ExplainedLife } from '@torquetwin/contracts/life-explanation.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { LifeExplainer } from '@torquetwin/twin/life/life-explainer.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { LoadHistoryService } from './load-history.service.js';
import { RecountService } from './recount.service.js';

@Injectable()
export class ExplanationService {
  /** A page that asks for several charts at once has the history read once. */
  private readonly underWay = new Map<string, Promise<ExplainedLife>>();

  constructor(
    private readonly twins: TwinsService,
    private readonly history: LoadHistoryService,
    private readonly recount: RecountService,
  ) {}

  explain(driveId: string): Promise<ExplainedLife> {
    this.twins.drive(driveId);
    const answer = this.underWay.get(driveId) ?? this.read(driveId).finally(() => this.underWay.delete(driveId));
    this.underWay.set(driveId, answer);
    return answer;
  }

  private async read(driveId: string): Promise<ExplainedLife> {
    await this.recount.settled(driveId);
    const { ratings, before, sum } = this.twins.twin(driveId).life.currentBasis();
    const { minHours, minCoverage } = this.twins.drive(driveId).joint.fatigue;
    const fatigue = { ...ratings.fatigue, minHours, minCoverage };
    const explainer = new LifeExplainer({ ...ratings, fatigue }, { span: sum.span, before });
    const finish = (): ExplainedLife => {
      const stage = this.twins.twin(driveId).life;
      for (const load of stage.openHours()) explainer.add(load);
      const life = stage.life();
      return { driveId, fittedAt: toInstant(sum.span.fromMs), life, ...explainer.explain(life) };
    };
    return this.history.read({ driveId, ...sum.span }, (load) => explainer.add(load), finish);
  }
}
