import { Controller, Get } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { storageStateSchema, type StorageState } from '@torquetwin/contracts/storage.js';
import { Requires } from '../auth/access.js';
import { Returns } from '../http/list-reply.js';
import { Runtime } from '../runtime/runtime.js';
import { RetentionService } from './retention.service.js';
import { StorageWatchService } from './storage-watch.service.js';

const DAY_MS = 86_400_000;

@Controller()
@ApiTags('Health')
export class StorageController {
  constructor(
    private readonly storage: StorageWatchService,
    private readonly retention: RetentionService,
    private readonly runtime: Runtime,
  ) {}

  @Get('api/v1/storage')
  @Requires('viewer')
  @ApiOperation({ operationId: 'HealthController_storageState' })
  @Returns(storageStateSchema)
  storageState(): StorageState {
    const { waveformsMs, secondTrendsMs, minuteTrendsMs } = this.runtime.plant.storage.retention;
    const retention = {
      waveformsDays: waveformsMs / DAY_MS,
      secondTrendsDays: secondTrendsMs / DAY_MS,
      minuteTrendsDays: minuteTrendsMs / DAY_MS,
    };
    return { ...this.retention.size(), fault: this.storage.fault, retention };
  }
}
