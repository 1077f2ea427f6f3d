import { Body, Controller, Param, Query, StreamableFile } from '@nestjs/common';
import {
  releaseDecisionSchema,
  releaseDetailSchema,
  releaseSchema,
  type ReleaseDecisionRequest,
  type ReleaseDetail,
} from '@torquetwin/contracts/limiter.js';
import { listQuerySchema, type ListQuery } from '@torquetwin/contracts/list.js';
import { History } from '@torquetwin/engine/history/history.js';
import { Releases } from '@torquetwin/engine/history/releases.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { limiterHolderId } from '@torquetwin/plant/parts/shared-limiter.js';
import { Actor } from '../auth/access.js';
import { storedList } from '../http/list-reply.js';
import { Action, ViewerGet, ViewerList } from '../http/routes.js';

@Controller('api/v1/drives/:id/releases')
export class ReleasesController {
  constructor(
    private readonly releases: Releases,
    private readonly twins: Twins,
    private readonly history: History,
  ) {}

  @ViewerList('/', releaseSchema)
  list(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Promise<StreamableFile> {
    const driveId = limiterHolderId(this.twins.drive(id));
    return storedList(query, `${id}-releases`, releaseSchema, this.history, { list: 'releases', query: { driveId } });
  }

  @ViewerGet(':releaseId', releaseDetailSchema)
  one(@Param('id') id: string, @Param('releaseId') releaseId: string): Promise<ReleaseDetail> {
    return this.releases.detail(this.twins.drive(id), releaseId);
  }

  @Action(':releaseId/confirm', 'operator', releaseDetailSchema)
  async confirm(
    @Param('id') id: string,
    @Param('releaseId') releaseId: string,
    @Body({ schema: releaseDecisionSchema }) { note }: ReleaseDecisionRequest,
    @Actor() by: string,
  ): Promise<ReleaseDetail> {
    await this.releases.decide(this.twins.drive(id), releaseId, { status: 'confirmed', by, note });
    return this.one(id, releaseId);
  }

  @Action(':releaseId/dismiss', 'operator', releaseDetailSchema)
  async dismiss(
    @Param('id') id: string,
    @Param('releaseId') releaseId: string,
    @Body({ schema: releaseDecisionSchema }) { note }: ReleaseDecisionRequest,
    @Actor() by: string,
  ): Promise<ReleaseDetail> {
    await this.releases.decide(this.twins.drive(id), releaseId, { status: 'withdrawn', by, note });
    return this.one(id, releaseId);
  }
}
