import { Controller, Param, Query, type StreamableFile } from '@nestjs/common';
import { trendQuerySchema, trendSchema, type Trend, type TrendQuery } from '@torquetwin/contracts/trend.js';
import { History } from '@torquetwin/engine/history/history.js';
import { ViewerGet } from '../http/routes.js';
import { trendReply } from '../http/trend-reply.js';

@Controller('api/v1/drives/:id/trend')
export class TrendsController {
  constructor(private readonly history: History) {}

  @ViewerGet('/', trendSchema)
  async read(
    @Param('id') id: string,
    @Query({ schema: trendQuerySchema }) query: TrendQuery,
  ): Promise<Trend | StreamableFile> {
    return trendReply(id, query, await this.history.trend(id, query));
  }
}
