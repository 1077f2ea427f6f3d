import { Controller, Get, Param, Query } from '@nestjs/common';
import {
  sensorFaultQuerySchema,
  sensorFaultSchema,
  type SensorFault,
  type SensorFaultQuery,
} from '@torquetwin/contracts/sensor-fault.js';
import { Requires } from '../auth/access.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { listReply, ReturnsList, type ListReply } from '../http/list-reply.js';
import { SensorFaultsService } from './sensor-faults.service.js';
import { TwinsService } from './twins.service.js';

@Controller('api/v1/drives/:id/sensor-faults')
export class SensorFaultsController {
  constructor(
    private readonly faults: SensorFaultsService,
    private readonly twins: TwinsService,
    private readonly checkpoint: CheckpointService,
  ) {}

  @Get()
  @Requires('viewer')
  @ReturnsList(sensorFaultSchema)
  async list(
    @Param('id') id: string,
    @Query({ schema: sensorFaultQuerySchema }) query: SensorFaultQuery,
  ): Promise<ListReply<SensorFault>> {
    this.twins.drive(id);
    await this.checkpoint.settled();
    return listReply(query, {
      name: `${id}-sensor-faults`,
      item: sensorFaultSchema,
      read: (page) => this.faults.table.list(id, query, page),
    });
  }
}
