import { Controller, Param } from '@nestjs/common';
import { shearTubeTimes } from '@torquetwin/assets/release-summary.js';
import { restorationGuide } from '@torquetwin/assets/restoration-guide.js';
import { restorationGuideSchema, type RestorationGuide } from '@torquetwin/contracts/restoration.js';
import { Maintenance } from '@torquetwin/engine/assets/maintenance.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { english, msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { limiterHolderId } from '@torquetwin/plant/parts/shared-limiter.js';
import { ViewerGet } from '../http/routes.js';

@Controller('api/v1/drives/:id/restoration')
export class RestorationController {
  constructor(
    private readonly twins: Twins,
    private readonly maintenance: Maintenance,
  ) {}

  @ViewerGet('/', restorationGuideSchema)
  async guide(@Param('id') id: string): Promise<RestorationGuide> {
    const [history] = await this.maintenance.releaseHistories([id]);
    const drive = this.twins.drive(id);
    const holderId = limiterHolderId(drive);
    const { limiter } = this.twins.twin(holderId);
    const state = limiter.state();
    if (!drive.limiter || !state || drive.limiter.rigid) {
      throw new Refusal('not-found', msg('problem.nothing-to-restore', { driveId: id, rigid: drive.limiter !== null }));
    }
    const guide = restorationGuide(holderId, drive.limiter, state, shearTubeTimes(history!).length);
    const codedRecordWarning = limiter.restorationWarning();
    return { ...guide, recordWarning: codedRecordWarning && english(codedRecordWarning), codedRecordWarning };
  }
}
