import { Module } from '@nestjs/common';
import { AlarmsModule } from '../alarms/alarms.module.js';
import { HealthModule } from '../health/health.module.js';
import { TrendsModule } from '../trends/trends.module.js';
import { OutwardController } from './outward.controller.js';
import { OutwardService } from './outward.service.js';

@Module({
  imports: [AlarmsModule, HealthModule, TrendsModule],
  controllers: [OutwardController],
  providers: [OutwardService],
})
export class OutwardModule {}
