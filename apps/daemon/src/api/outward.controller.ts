import { Controller, Get, HttpCode, Param, Post, Query, StreamableFile } from '@nestjs/common';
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
import { Actor, Requires } from '../auth/access.js';
import { pagedList, Returns, ReturnsList, wholeList, type ListReply } from '../http/list-reply.js';

@Controller('api/v1/outward')
export class OutwardController {
  constructor(private readonly outputs: Outputs) {}

  @Get()
  @Requires('viewer')
  @ReturnsList(destinationSchema)
  async list(@Query({ schema: listQuerySchema }) query: ListQuery): Promise<ListReply<Destination>> {
    return wholeList(query, 'outward', destinationSchema, await this.outputs.destinations());
  }

  @Get(':id/set-aside')
  @Requires('viewer')
  @ReturnsList(setAsideSchema)
  setAside(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Promise<StreamableFile> {
    return pagedList(query, `${id}-set-aside`, setAsideSchema, async (page, columns) =>
      pageText(await this.outputs.setAside(id, page), columns),
    );
  }

  @Post(':id/retry')
  @HttpCode(200)
  @Requires('engineer')
  @Returns(retriedSchema)
  async retry(@Param('id') id: string): Promise<Retried> {
    return { queued: await this.outputs.requeue(id) };
  }

  @Post(':id/discard')
  @HttpCode(200)
  @Requires('engineer')
  @Returns(discardedSchema)
  async discard(@Param('id') id: string, @Actor() by: string): Promise<Discarded> {
    return { discarded: await this.outputs.discard(id, by) };
  }

  @Post(':id/test')
  @HttpCode(200)
  @Requires('engineer')
  @Returns(notificationSchema)
  test(@Param('id') id: string, @Actor() by: string): Promise<Notification> {
    return this.outputs.test(id, by);
  }
}
