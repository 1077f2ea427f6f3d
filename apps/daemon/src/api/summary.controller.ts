import { Controller, Query } from '@nestjs/common';
import { summarise } from '@torquetwin/assets/release-summary.js';
import { summaryQuerySchema, summarySchema, type Summary, type SummaryQuery } from '@torquetwin/contracts/summary.js';
import { Maintenance } from '@torquetwin/engine/assets/maintenance.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { wholeList, type ListReply } from '../http/list-reply.js';
import { ViewerList } from '../http/routes.js';
import { Runtime } from '../runtime/runtime.js';

@Controller('api/v1/summary')
export class SummaryController {
  constructor(
    private readonly runtime: Runtime,
    private readonly twins: Twins,
    private readonly maintenance: Maintenance,
  ) {}

  @ViewerList('/', summarySchema)
  async list(@Query({ schema: summaryQuerySchema }) query: SummaryQuery): Promise<ListReply<Summary>> {
    const drives = query.drive === undefined ? this.twins.drives() : [this.twins.drive(query.drive)];
    const histories = await this.maintenance.releaseHistories(drives.map(({ id }) => id));
    const toMs = Math.max(query.from ?? -Infinity, Math.min(query.to ?? Infinity, this.runtime.scheduler.now()));
    const summaries = histories.map((history) => summarise(history, query.from ?? null, toMs));
    return wholeList(query, 'summary', summarySchema, summaries);
  }
}
