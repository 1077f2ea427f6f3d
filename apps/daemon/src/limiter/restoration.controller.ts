import { Controller, Get, Param } from '@nestjs/common';
import { restorationGuideSchema, type RestorationGuide } from '@torquetwin/contracts/restoration.js';
import { limiterHolderId } from '@torquetwin/plant/parts/shared-limiter.js';
import { Requires } from '../auth/access.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { shearTubeTimes } from '@torquetwin/assets/release-summary.js';
import { Returns } from '../http/list-reply.js';
import { Problem } from '../http/problem.js';
import { MaintenanceService } from '../maintenance/maintenance.service.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { restorationGuide } from '@torquetwin/assets/restoration-guide.js';

@Controller('api/v1/drives/:id/restoration')
export class RestorationController {
  constructor(
    private readonly checkpoint: CheckpointService,
    private readonly twins: TwinsService,
    private readonly maintenance: MaintenanceService,
  ) {}

  @Get()
  @Requires('viewer')
  @Returns(restorationGuideSchema)
  async guide(@Param('id') id: string): Promise<RestorationGuide> {
    await this.checkpoint.settled();
    const drive = this.twins.drive(id);
    const holderId = limiterHolderId(drive);
    const { limiter } = this.twins.twin(holderId);
    const state = limiter.state();
    if (!drive.limiter || !state || drive.limiter.rigid) {
      const has = drive.limiter ? 'a rigid coupling, with no shear tube' : 'no limiter in the plant file';
      throw new Problem(404, `The drive "${id}" has ${has}, so there is nothing to restore.`);
    }
    const tubes = shearTubeTimes({
      releases: this.maintenance.releasesOf(id),
      restorationsMs: this.maintenance.restorationsOf(id).map(({ at }) => Date.parse(at)),
    });
    const guide = restorationGuide(holderId, drive.limiter, state, tubes.length);
    return { ...guide, recordWarning: limiter.restorationWarning() };
  }
}
