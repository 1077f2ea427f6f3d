import { Controller, Get, Param } from '@nestjs/common';
import { shearTubeTimes } from '@torquetwin/assets/release-summary.js';
import { restorationGuide } from '@torquetwin/assets/restoration-guide.js';
import { restorationGuideSchema, type RestorationGuide } from '@torquetwin/contracts/restoration.js';
import { Maintenance } from '@torquetwin/engine/assets/maintenance.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { english } from '@torquetwin/messages/message.js';
import { limiterHolderId } from '@torquetwin/plant/parts/shared-limiter.js';
import { Requires } from '../auth/access.js';
import { Returns } from '../http/list-reply.js';
import { Problem } from '../http/problem.js';

@Controller('api/v1/drives/:id/restoration')
export class RestorationController {
  constructor(
    private readonly twins: Twins,
    private readonly maintenance: Maintenance,
  ) {}

  @Get()
  @Requires('viewer')
  @Returns(restorationGuideSchema)
  async guide(@Param('id') id: string): Promise<RestorationGuide> {
    const [history] = await this.maintenance.releaseHistories([id]);
    const drive = this.twins.drive(id);
    const holderId = limiterHolderId(drive);
    const { limiter } = this.twins.twin(holderId);
    const state = limiter.state();
    if (!drive.limiter || !state || drive.limiter.rigid) {
      const has = drive.limiter ? 'a rigid coupling, with no shear tube' : 'no limiter in the plant file';
      throw new Problem(404, `The drive "${id}" has ${has}, so there is nothing to restore.`);
    }
    const guide = restorationGuide(holderId, drive.limiter, state, shearTubeTimes(history!).length);
    const codedRecordWarning = limiter.restorationWarning();
    return { ...guide, recordWarning: codedRecordWarning && english(codedRecordWarning), codedRecordWarning };
  }
}
