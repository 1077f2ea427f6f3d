import { Controller, Param, Query, StreamableFile } from '@nestjs/common';
import { listQuerySchema, type ListQuery } from '@torquetwin/contracts/list.js';
import {
  destinationSchema,
  discardedSchema,
  notificationSchema,
  retriedSchema,
  setAsideSchema,
  type Destination,
  type Discarded,
  type Notification,
  type Retried,
} from '@torquetwin/contracts/outward.js';
import { Outputs } from '@torquetwin/engine/outputs.js';
import { pageText } from '@torquetwin/engine/reader/csv.js';
import { Actor } from '../auth/access.js';
import { pagedList, wholeList, type ListReply } from '../http/list-reply.js';
import { Action, ViewerList } from '../http/routes.js';

@Controller('api/v1/outward')
export class OutwardController {
  constructor(private readonly outputs: Outputs) {}

  @ViewerList('/', destinationSchema)
  async list(@Query({ schema: listQuerySchema }) query: ListQuery): Promise<ListReply<Destination>> {
    return wholeList(query, 'outward', destinationSchema, await this.outputs.destinations());
  }

  @ViewerList(':id/set-aside', setAsideSchema)
  setAside(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Promise<StreamableFile> {
    return pagedList(query, `${id}-set-aside`, setAsideSchema, async (page, columns) =>
      pageText(await this.outputs.setAside(id, page), columns),
    );
  }

  @Action(':id/retry', 'engineer', retriedSchema)
  async retry(@Param('id') id: string): Promise<Retried> {
    return { queued: await this.outputs.requeue(id) };
  }

  @Action(':id/discard', 'engineer', discardedSchema)
  async discard(@Param('id') id: string, @Actor() by: string): Promise<Discarded> {
    return { discarded: await this.outputs.discard(id, by) };
  }

  @Action(':id/test', 'engineer', notificationSchema)
  test(@Param('id') id: string, @Actor() by: string): Promise<Notification> {
    return this.outputs.test(id, by);
  }
}
