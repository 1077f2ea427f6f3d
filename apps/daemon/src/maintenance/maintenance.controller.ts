import { Body, Controller, Get, Headers, Param, Post, Query, Req } from '@nestjs/common';
import { ApiCreatedResponse, ApiHeader, ApiOperation } from '@nestjs/swagger';
import {
  addedRecordSchema,
  maintenanceQuerySchema,
  maintenanceRecordSchema,
  maintenanceRequestSchema,
  type AddedRecord,
  type MaintenanceQuery,
  type MaintenanceRecord,
  type MaintenanceRequest,
} from '@torquetwin/contracts/maintenance.js';
import { limiterHolderId } from '@torquetwin/plant/parts/shared-limiter.js';
import { Requires, type IdentifiedRequest } from '../auth/access.js';
import { listReply, ReturnsList, type ListReply } from '../http/list-reply.js';
import { Problem } from '../http/problem.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { MaintenanceService } from './maintenance.service.js';

const MAX_KEY_LENGTH = 255;

@Controller('api/v1/drives/:id/maintenance')
export class MaintenanceController {
  constructor(
    private readonly maintenance: MaintenanceService,
    private readonly twins: TwinsService,
  ) {}

  @Get()
  @Requires('viewer')
  @ReturnsList(maintenanceRecordSchema)
  list(
    @Param('id') id: string,
    @Query({ schema: maintenanceQuerySchema }) query: MaintenanceQuery,
  ): ListReply<MaintenanceRecord> {
    const drive = this.twins.drive(id);
    return listReply(query, {
      name: `${drive.id}-maintenance`,
      item: maintenanceRecordSchema,
      read: (page) => this.maintenance.table.list(drive.id, query, page),
    });
  }

  @Post()
  @Requires('operator')
  @ApiOperation({ summary: 'Record work; inspections, overhauls and replacements need an engineer' })
  @ApiHeader({ name: 'Idempotency-Key', required: false, description: 'A retry with the same key makes one record.' })
  @ApiCreatedResponse({ standardSchema: addedRecordSchema })
  async add(
    @Param('id') id: string,
    @Body({ schema: maintenanceRequestSchema }) request: MaintenanceRequest,
    @Req() { identity }: IdentifiedRequest,
    @Headers('Idempotency-Key') key: string | undefined,
  ): Promise<AddedRecord> {
    if (key !== undefined && (key === '' || key.length > MAX_KEY_LENGTH)) {
      throw Problem.ofFields([{ field: 'Idempotency-Key', message: `use 1 to ${MAX_KEY_LENGTH} characters` }]);
    }
    const record = await this.maintenance.add(id, request, identity!, key);
    if (record.type !== 'restoration') return record;
    const { limiter } = this.twins.twin(limiterHolderId(this.twins.drive(id)));
    return { ...record, warning: limiter.restorationWarning() };
  }
}
