import { Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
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
  type SetAside,
} from '@torquetwin/contracts/outward.js';
import { Actor, Requires } from '../auth/access.js';
import { listReply, Returns, ReturnsList, wholeList, type ListReply } from '../http/list-reply.js';
import { OutwardService } from './outward.service.js';

@Controller('api/v1/outward')
export class OutwardController {
  constructor(private readonly outward: OutwardService) {}

  @Get()
  @Requires('viewer')
  @ReturnsList(destinationSchema)
  list(@Query({ schema: listQuerySchema }) query: ListQuery): ListReply<Destination> {
    return wholeList(query, 'outward', destinationSchema, this.outward.destinations());
  }

  @Get(':id/set-aside')
  @Requires('viewer')
  @ReturnsList(setAsideSchema)
  setAside(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): ListReply<SetAside> {
    const { outboxes } = this.outward;
    return listReply(query, {
      name: `${id}-set-aside`,
      item: setAsideSchema,
      read: (page) => outboxes.setAside(id, page),
    });
  }

  @Post(':id/retry')
  @HttpCode(200)
  @Requires('engineer')
  @Returns(retriedSchema)
  retry(@Param('id') id: string): Retried {
    return { queued: this.outward.outboxes.requeue(id) };
  }

  @Post(':id/discard')
  @HttpCode(200)
  @Requires('engineer')
  @Returns(discardedSchema)
  discard(@Param('id') id: string, @Actor() by: string): Discarded {
    return { discarded: this.outward.discard(id, by) };
  }

  @Post(':id/test')
  @HttpCode(200)
  @Requires('engineer')
  @Returns(notificationSchema)
  test(@Param('id') id: string, @Actor() by: string): Promise<Notification> {
    return this.outward.outboxes.test(id, by);
  }
}
