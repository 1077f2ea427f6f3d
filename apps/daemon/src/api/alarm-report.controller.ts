import { Controller, Query } from '@nestjs/common';
import {
  alarmReportQuerySchema,
  alarmReportSchema,
  type AlarmReport,
  type AlarmReportQuery,
} from '@torquetwin/contracts/alarm-report.js';
import { History } from '@torquetwin/engine/history/history.js';
import { ViewerGet } from '../http/routes.js';

@Controller('api/v1/alarms/report')
export class AlarmReportController {
  constructor(private readonly history: History) {}

  @ViewerGet('/', alarmReportSchema)
  report(@Query({ schema: alarmReportQuerySchema }) query: AlarmReportQuery): Promise<AlarmReport> {
    return this.history.alarmReport(query);
  }
}
