import { Body, Controller, Param, Query } from '@nestjs/common';
import {
  alarmQuerySchema,
  alarmSchema,
  MAX_SHELVED_MINUTES,
  shelveRequestSchema,
  type Alarm,
  type AlarmQuery,
  type ShelveRequest,
} from '@torquetwin/contracts/alarm.js';
import { Alarms } from '@torquetwin/engine/alarms.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { Actor } from '../auth/access.js';
import { wholeList, type ListReply } from '../http/list-reply.js';
import { Action, ViewerList } from '../http/routes.js';
import { Runtime } from '../runtime/runtime.js';

const MINUTE_MS = 60_000;

@Controller('api/v1/alarms')
export class AlarmsController {
  constructor(
    private readonly runtime: Runtime,
    private readonly alarms: Alarms,
    private readonly twins: Twins,
  ) {}

  @ViewerList('/', alarmSchema)
  list(@Query({ schema: alarmQuerySchema }) query: AlarmQuery): ListReply<Alarm> {
    const { drive, state } = query;
    // A misspelt drive must not pass for one with no alarms.
    if (drive !== undefined) this.twins.drive(drive);
    const alarms = (state === 'suppressed' ? this.alarms.suppressed() : this.alarms.open()).filter(
      (alarm) => (drive ?? alarm.driveId) === alarm.driveId && (state ?? alarm.state) === alarm.state,
    );
    return wholeList(query, 'alarms', alarmSchema, alarms);
  }

  @Action(':id/ack', 'operator', alarmSchema)
  acknowledge(@Param('id') alarmId: string, @Actor() by: string): Promise<Alarm> {
    return this.alarms.act({ type: 'acknowledge', alarmId, by, atMs: this.runtime.scheduler.now() });
  }

  @Action(':id/shelve', 'operator', alarmSchema)
  shelve(
    @Param('id') alarmId: string,
    @Body({ schema: shelveRequestSchema }) { reason, minutes = 60, until }: ShelveRequest,
    @Actor() by: string,
  ): Promise<Alarm> {
    const atMs = this.runtime.scheduler.now();
    if (until !== undefined && (until <= atMs || until > atMs + MAX_SHELVED_MINUTES * MINUTE_MS)) {
      throw Refusal.ofField('until', msg('field.shelved-until'));
    }
    return this.alarms.act({ type: 'shelve', alarmId, by, atMs, reason, untilMs: until ?? atMs + minutes * MINUTE_MS });
  }

  @Action(':id/unshelve', 'operator', alarmSchema)
  unshelve(@Param('id') alarmId: string, @Actor() by: string): Promise<Alarm> {
    return this.alarms.act({ type: 'unshelve', alarmId, by, atMs: this.runtime.scheduler.now() });
  }
}
