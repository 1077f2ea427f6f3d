import { Module } from '@nestjs/common';
import { AlarmsModule } from '../alarms/alarms.module.js';
import { AlarmsService } from '../alarms/alarms.service.js';
import { AuthModule } from '../auth/auth.module.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';
import { daemonLiveView } from './daemon-live-view.js';
import { LiveView } from './live-view.js';
import { LiveGateway } from './live.gateway.js';

@Module({
  imports: [AlarmsModule, AuthModule],
  providers: [
    LiveGateway,
    { provide: LiveView, inject: [Runtime, TwinsService, AlarmsService], useFactory: daemonLiveView },
  ],
  exports: [LiveGateway],
})
export class LiveModule {}
