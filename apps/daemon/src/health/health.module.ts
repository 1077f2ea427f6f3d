import { Module } from '@nestjs/common';
import { AlarmsModule } from '../alarms/alarms.module.js';
import { LiveModule } from '../live/live.module.js';
import { SourcesModule } from '../sources/sources.module.js';
import { SourcesService } from '../sources/sources.service.js';
import { Health, HealthController } from './health.controller.js';
import { MetricsService } from './metrics.service.js';
import { RetentionService } from './retention.service.js';
import { StorageWatchService } from './storage-watch.service.js';
import { StorageController } from './storage.controller.js';

@Module({
  imports: [AlarmsModule, LiveModule, SourcesModule],
  controllers: [HealthController, StorageController],
  providers: [
    MetricsService,
    RetentionService,
    StorageWatchService,
    {
      provide: Health,
      inject: [SourcesService, StorageWatchService, MetricsService],
      useFactory: (sources: SourcesService, storage: StorageWatchService, metrics: MetricsService): Health => ({
        status: () => (!sources.started ? null : storage.fault === null ? 'ready' : 'degraded'),
        metrics: () => metrics.registry.metrics(),
      }),
    },
  ],
  exports: [MetricsService],
})
export class HealthModule {}
