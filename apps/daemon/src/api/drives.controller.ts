import { Controller, Param, Query } from '@nestjs/common';
import { driveStateSchema, type DriveState } from '@torquetwin/contracts/drive.js';
import { listQuerySchema, type ListQuery } from '@torquetwin/contracts/list.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { wholeList, type ListReply } from '../http/list-reply.js';
import { ViewerGet, ViewerList } from '../http/routes.js';

@Controller('api/v1/drives')
export class DrivesController {
  constructor(private readonly twins: Twins) {}

  @ViewerList('/', driveStateSchema)
  list(@Query({ schema: listQuerySchema }) query: ListQuery): ListReply<DriveState> {
    return wholeList(query, 'drives', driveStateSchema, this.twins.states());
  }

  @ViewerGet(':id', driveStateSchema)
  one(@Param('id') id: string): DriveState {
    return this.twins.state(id);
  }
}
