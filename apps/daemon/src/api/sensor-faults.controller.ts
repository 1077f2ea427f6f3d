import { Controller, Param, Query, StreamableFile } from '@nestjs/common';
import {
  sensorFaultQuerySchema,
  sensorFaultSchema,
  type SensorFaultQuery,
} from '@torquetwin/contracts/sensor-fault.js';
import { History } from '@torquetwin/engine/history/history.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { storedList } from '../http/list-reply.js';
import { ViewerList } from '../http/routes.js';

@Controller('api/v1/drives/:id/sensor-faults')
export class SensorFaultsController {
  constructor(
    private readonly twins: Twins,
    private readonly history: History,
  ) {}

  @ViewerList('/', sensorFaultSchema)
  list(
    @Param('id') id: string,
    @Query({ schema: sensorFaultQuerySchema }) query: SensorFaultQuery,
  ): Promise<StreamableFile> {
    this.twins.drive(id);
    return storedList(query, `${id}-sensor-faults`, sensorFaultSchema, this.history, {
      list: 'sensorFaults',
      query: { driveId: id, filter: query },
    });
  }
}
