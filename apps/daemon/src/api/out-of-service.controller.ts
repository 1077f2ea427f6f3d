import { Body, Controller, Query } from '@nestjs/common';
import {
  alarmScopeSchema,
  outOfServiceRequestSchema,
  outOfServiceSchema,
  type AlarmScope,
  type OutOfService,
  type OutOfServiceRequest,
} from '@torquetwin/contracts/alarm.js';
import { listOf, listQuerySchema, type List, type ListQuery } from '@torquetwin/contracts/list.js';
import { Alarms } from '@torquetwin/engine/alarms.js';
import { Actor } from '../auth/access.js';
import { wholeList, type ListReply } from '../http/list-reply.js';
import { Action, ViewerList } from '../http/routes.js';
import { Runtime } from '../runtime/runtime.js';

/** Unlike shelving, this has no end, so it is an engineer's. Each route answers with all that is out of service. */
@Controller('api/v1/alarms')
export class OutOfServiceController {
  constructor(
    private readonly runtime: Runtime,
    private readonly alarms: Alarms,
  ) {}

  @ViewerList('out-of-service', outOfServiceSchema)
  list(@Query({ schema: listQuerySchema }) query: ListQuery): ListReply<OutOfService> {
    return wholeList(query, 'alarms-out-of-service', outOfServiceSchema, this.alarms.outOfService());
  }

  @Action('out-of-service', 'engineer', listOf(outOfServiceSchema))
  async takeOut(
    @Body({ schema: outOfServiceRequestSchema }) request: OutOfServiceRequest,
    @Actor() by: string,
  ): Promise<List<OutOfService>> {
    await this.alarms.service({ type: 'out-of-service', ...request, by, atMs: this.runtime.scheduler.now() });
    return { items: this.alarms.outOfService(), next: null };
  }

  @Action('return-to-service', 'engineer', listOf(outOfServiceSchema))
  async putBack(
    @Body({ schema: alarmScopeSchema }) scope: AlarmScope,
    @Actor() by: string,
  ): Promise<List<OutOfService>> {
    await this.alarms.service({ type: 'return-to-service', ...scope, by, atMs: this.runtime.scheduler.now() });
    return { items: this.alarms.outOfService(), next: null };
  }
}
