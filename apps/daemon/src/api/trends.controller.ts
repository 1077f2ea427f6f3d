import { Controller, Get, Param, Query, type StreamableFile } from '@nestjs/common';
import { trendQuerySchema, trendSchema, type Trend, type TrendQuery } from '@torquetwin/contracts/trend.js';
import { History } from '@torquetwin/engine/history/history.js';
import { Requires } from '../auth/access.js';
import { Returns } from '../http/list-reply.js';
import { trendReply } from '../http/trend-reply.js';

@Controller('api/v1/drives/:id/trend')
export class TrendsController {
  constructor(private readonly history: History) {}

  @Get()
  @Requires('viewer')
  @Returns(trendSchema)
  async read(
    @Param('id') id: string,
    @Query({ schema: trendQuerySchema }) query: TrendQuery,
  ): Promise<Trend | StreamableFile> {
    return trendReply(id, query, await this.history.trend(id, query));
  }
}
