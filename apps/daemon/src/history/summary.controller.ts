import { Controller, Get, Query } from '@nestjs/common';
import { summaryQuerySchema, summarySchema, type Summary, type SummaryQuery } from '@torquetwin/contracts/summary.js';
import { Requires } from '../auth/access.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { ReturnsList, wholeList, type ListReply } from '../http/list-reply.js';
import { MaintenanceService } from '../maintenance/maintenance.service.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { summarise } from '@torquetwin/assets/release-summary.js';

@Controller('api/v1/summary')
export class SummaryController {
  constructor(
    private readonly runtime: Runtime,
    private readonly checkpoint: CheckpointService,
    private readonly twins: TwinsService,
    private readonly maintenance: MaintenanceService,
  ) {}

  @Get()
  @Requires('viewer')
  @ReturnsList(summarySchema)
  async list(@Query({ schema: summaryQuerySchema }) query: SummaryQuery): Promise<ListReply<Summary>> {
    await this.checkpoint.settled();
    const drives = query.drive === undefined ? this.runtime.plant.drives : [this.twins.drive(query.drive)];
    const toMs = Math.max(query.from ?? -Infinity, Math.min(query.to ?? Infinity, this.runtime.scheduler.now()));
    const summaries = drives.map(({ id: driveId }) => {
      const history = {
        driveId,
        releases: this.maintenance.releasesOf(driveId),
        restorationsMs: this.maintenance.restorationsOf(driveId).map(({ at }) => Date.parse(at)),
        releasedNow: this.twins.state(driveId).limiter?.state === 'released',
      };
      return summarise(history, query.from ?? null, toMs);
    });
    return wholeList(query, 'summary', summarySchema, summaries);
  }
}
