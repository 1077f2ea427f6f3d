import { Controller, Get, Query } from '@nestjs/common';
import {
  alarmReportQuerySchema,
  alarmReportSchema,
  type AlarmReport,
  type AlarmReportQuery,
} from '@torquetwin/contracts/alarm-report.js';
import { History } from '@torquetwin/engine/history/history.js';
import { Requires } from '../auth/access.js';
import { Returns } from '../http/list-reply.js';

@Controller('api/v1/alarms/report')
export class AlarmReportController {
  constructor(private readonly history: History) {}

  @Get()
  @Requires('viewer')
  @Returns(alarmReportSchema)
  report(@Query({ schema: alarmReportQuerySchema }) query: AlarmReportQuery): Promise<AlarmReport> {
    return this.history.alarmReport(query);
  }
}
