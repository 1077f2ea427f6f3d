import { Controller, Get, Param, Query } from '@nestjs/common';
import { MAX_PAGE_ITEMS } from '@torquetwin/contracts/list.js';
import {
  settingAdviceQuerySchema,
  settingAdviceSchema,
  type SettingAdvice,
  type SettingAdviceQuery,
} from '@torquetwin/contracts/setting-advice.js';
import { limiterHolderId } from '@torquetwin/plant/parts/shared-limiter.js';
import { ReleaseTable } from '@torquetwin/storage/release-table.js';
import { SettingAdvisor } from '@torquetwin/twin/drive-line/setting-advisor.js';
import { Requires } from '../auth/access.js';
import { Returns } from '../http/list-reply.js';
import { Problem } from '../http/problem.js';
import { Runtime } from '../runtime/runtime.js';
import { visitLimiterLoads } from '@torquetwin/engine/reader/limiter-loads.js';
import { PassesService } from './passes.service.js';

@Controller('api/v1/drives/:id/setting-advice')
export class SettingAdviceController {
  private readonly releases: ReleaseTable;

  constructor(
    private readonly passes: PassesService,
    runtime: Runtime,
  ) {
    this.releases = new ReleaseTable(runtime.folder.db);
  }

  @Get()
  @Requires('viewer')
  @Returns(settingAdviceSchema)
  async advise(
    @Param('id') id: string,
    @Query({ schema: settingAdviceQuerySchema }) query: SettingAdviceQuery,
  ): Promise<SettingAdvice> {
    const drive = await this.passes.settledDrive(id, query);
    const { limiter } = drive;
    if (!limiter || limiter.rigid) {
      throw new Problem(404, `The drive "${id}" has no limiter that releases, so there is no setting to advise on.`);
    }
    const releases = this.releases.list(limiterHolderId(drive), { limit: MAX_PAGE_ITEMS }).items;
    const advisor = new SettingAdvisor(drive, limiter);
    await visitLimiterLoads(this.passes.table, { driveId: id, limiter, releases }, query, (load) => advisor.add(load));
    return advisor.advise(query);
  }
}
