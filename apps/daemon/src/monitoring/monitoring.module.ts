import { Global, Module } from '@nestjs/common';
import { DrivesController } from './drives.controller.js';
import { SamplesService } from './samples.service.js';
import { SensorFaultsController } from './sensor-faults.controller.js';
import { SensorFaultsService } from './sensor-faults.service.js';
import { TwinsService } from './twins.service.js';

@Global()
@Module({
  controllers: [DrivesController, SensorFaultsController],
  providers: [TwinsService, SamplesService, SensorFaultsService],
  exports: [TwinsService, SamplesService],
})
export class MonitoringModule {}
