import { Body, Controller, Get, HttpCode, Post, Query } from '@nestjs/common';
import {
  alarmScopeSchema,
  outOfServiceRequestSchema,
  outOfServiceSchema,
  type AlarmScope,
  type OutOfService,
  type OutOfServiceRequest,
} from '@torquetwin/contracts/alarm.js';
import { listQuerySchema, type List, type ListQuery } from '@torquetwin/contracts/list.js';
import { Alarms } from '@torquetwin/engine/alarms.js';
import { Actor, Requires } from '../auth/access.js';
import { ReturnsList, wholeList, type ListReply } from '../http/list-reply.js';
import { Runtime } from '../runtime/runtime.js';

/** Unlike shelving, this has no end, so it is an engineer's. Each route answers with all that is out of service. */
@Controller('api/v1/alarms')
export class OutOfServiceController {
  constructor(
    private readonly runtime: Runtime,
    private readonly alarms: Alarms,
  ) {}

  @Get('out-of-service')
  @Requires('viewer')
  @ReturnsList(outOfServiceSchema)
  list(@Query({ schema: listQuerySchema }) query: ListQuery): ListReply<OutOfService> {
    return wholeList(query, 'alarms-out-of-service', outOfServiceSchema, this.alarms.outOfService());
  }

  @Post('out-of-service')
  @HttpCode(200)
  @Requires('engineer')
  @ReturnsList(outOfServiceSchema)
  async takeOut(
    @Body({ schema: outOfServiceRequestSchema }) request: OutOfServiceRequest,
    @Actor() by: string,
  ): Promise<List<OutOfService>> {
    await this.alarms.service({ type: 'out-of-service', ...request, by, atMs: this.runtime.scheduler.now() });
    return { items: this.alarms.outOfService(), next: null };
  }

  @Post('return-to-service')
  @HttpCode(200)
  @Requires('engineer')
  @ReturnsList(outOfServiceSchema)
  async putBack(
    @Body({ schema: alarmScopeSchema }) scope: AlarmScope,
    @Actor() by: string,
  ): Promise<List<OutOfService>> {
    await this.alarms.service({ type: 'return-to-service', ...scope, by, atMs: this.runtime.scheduler.now() });
    return { items: this.alarms.outOfService(), next: null };
  }
}
