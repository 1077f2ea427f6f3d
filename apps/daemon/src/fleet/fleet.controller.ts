import { Controller, Get, Param, Query, type StreamableFile } from '@nestjs/common';
import { alarmQuerySchema, type AlarmQuery } from '@torquetwin/contracts/alarm.js';
import {
  fleetAlarmSchema,
  fleetDriveSchema,
  fleetSchema,
  offlineAlarmId,
  type Fleet,
  type FleetAlarm,
  type FleetDrive,
} from '@torquetwin/contracts/fleet.js';
import { listQuerySchema, type ListQuery } from '@torquetwin/contracts/list.js';
import { trendQuerySchema, trendSchema, type Trend, type TrendQuery } from '@torquetwin/contracts/trend.js';
import { msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { Requires } from '../auth/access.js';
import { Returns, ReturnsList, wholeList, type ListReply } from '../http/list-reply.js';
import { trendReply } from '../http/trend-reply.js';
import { FleetPicture } from './fleet-picture.js';
import { FleetTrends } from './fleet-trends.js';

/** A daemon's routes for states, alarms and trends, over the whole fleet. */
@Controller('api/v1')
@Requires('viewer')
export class FleetController {
  constructor(
    private readonly picture: FleetPicture,
    private readonly trends: FleetTrends,
  ) {}

  @Get('fleet')
  @Returns(fleetSchema)
  fleet(): Fleet {
    return this.picture.fleet();
  }

  @Get('drives')
  @ReturnsList(fleetDriveSchema)
  drives(@Query({ schema: listQuerySchema }) query: ListQuery): ListReply<FleetDrive> {
    return wholeList(query, 'drives', fleetDriveSchema, this.picture.drives());
  }

  @Get('drives/:id')
  @Returns(fleetDriveSchema)
  drive(@Param('id') id: string): FleetDrive {
    const drive = this.picture.drive(id);
    if (drive) return drive;
    throw new Refusal('not-found', msg('problem.fleet-no-drive', { driveId: id }));
  }

  @Get('drives/:id/trend')
  @Returns(trendSchema)
  async trend(
    @Param('id') id: string,
    @Query({ schema: trendQuerySchema }) query: TrendQuery,
  ): Promise<Trend | StreamableFile> {
    return trendReply(id, query, await this.trends.read(this.drive(id), query));
  }

  /** With `drive`, the alarm that says that its daemon is out of sight is listed too. */
  @Get('alarms')
  @ReturnsList(fleetAlarmSchema)
  alarms(@Query({ schema: alarmQuerySchema }) query: AlarmQuery): ListReply<FleetAlarm> {
    if (query.state === 'suppressed') throw Refusal.ofField('state', msg('field.suppressed-in-fleet'));
    const drive = query.drive === undefined ? null : this.drive(query.drive);
    const alarms = this.picture
      .alarms()
      .filter(({ id, driveId }) => !drive || driveId === drive.id || id === offlineAlarmId(drive.daemon))
      .filter(({ state }) => (query.state ?? state) === state);
    return wholeList(query, 'alarms', fleetAlarmSchema, alarms);
  }
}
