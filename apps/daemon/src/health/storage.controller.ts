import { Controller } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { storageStateSchema, type StorageState } from '@torquetwin/contracts/storage.js';
import { Engine } from '@torquetwin/engine/engine.js';
import { storageSize } from '@torquetwin/storage/size.js';
import { ViewerGet } from '../http/routes.js';

const DAY_MS = 86_400_000;

@Controller()
@ApiTags('Health')
export class StorageController {
  constructor(private readonly engine: Engine) {}

  @ViewerGet('api/v1/storage', storageStateSchema)
  @ApiOperation({ operationId: 'HealthController_storageState' })
  storageState(): StorageState {
    const { plant, folder, checkpoints } = this.engine;
    const { waveformsMs, secondTrendsMs, minuteTrendsMs, maxBytes } = plant.storage.retention;
    const retention = {
      waveformsDays: waveformsMs / DAY_MS,
      secondTrendsDays: secondTrendsMs / DAY_MS,
      minuteTrendsDays: minuteTrendsMs / DAY_MS,
    };
    return { ...storageSize(folder.db, maxBytes), fault: checkpoints.fault, retention };
  }
}
