import type { StreamableFile } from '@nestjs/common';
import { MAX_PAGE_ITEMS } from '@torquetwin/contracts/list.js';
import { trendPointSchema, type Trend, type TrendQuery } from '@torquetwin/contracts/trend.js';
import { listReply } from './list-reply.js';

/** The page or the CSV file that the request asks for. */
export function trendReply(driveId: string, query: TrendQuery, trend: Trend): Trend | StreamableFile {
  return listReply(query, `${driveId}-${query.signal}-${trend.unit}`, trendPointSchema, trend, MAX_PAGE_ITEMS);
}
