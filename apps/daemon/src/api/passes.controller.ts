import { Controller, Param, Query, StreamableFile } from '@nestjs/common';
import { MAX_PAGE_ITEMS } from '@torquetwin/contracts/list.js';
import {
  loadShareQuerySchema,
  loadShareSchema,
  passQuerySchema,
  passSchema,
  passTrendPointSchema,
  passTrendQuerySchema,
  passTrendSchema,
  productQuerySchema,
  productWearSchema,
  sharedPassSchema,
  type LoadShareQuery,
  type PassQuery,
  type PassTrend,
  type PassTrendQuery,
  type ProductQuery,
  type ProductWear,
} from '@torquetwin/contracts/pass.js';
import { History } from '@torquetwin/engine/history/history.js';
import { standPartner } from '@torquetwin/engine/reader/load-share.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import type { Drive } from '@torquetwin/plant/parts/drive.js';
import type { PassFilter } from '@torquetwin/storage/pass-table.js';
import { listReply, storedList, type ListReply } from '../http/list-reply.js';
import { ViewerGet, ViewerList } from '../http/routes.js';

/** Checks a request's drive and span. */
export function checkedDrive(twins: Twins, id: string, { from = -Infinity, to = Infinity }: PassFilter): Drive {
  const drive = twins.drive(id);
  if (from > to) throw new Refusal('invalid', msg('problem.swapped-period'));
  return drive;
}

@Controller('api/v1/drives/:id')
export class PassesController {
  constructor(
    private readonly twins: Twins,
    private readonly history: History,
  ) {}

  @ViewerList('passes', passSchema)
  list(@Param('id') id: string, @Query({ schema: passQuerySchema }) query: PassQuery): Promise<StreamableFile> {
    const drive = checkedDrive(this.twins, id, query);
    return storedList(query, `${drive.id}-passes`, passSchema, this.history, {
      list: 'passes',
      query: { driveId: id, filter: query },
    });
  }

  @ViewerGet('passes/trend', passTrendSchema)
  async trend(
    @Param('id') id: string,
    @Query({ schema: passTrendQuerySchema }) query: PassTrendQuery,
  ): Promise<PassTrend | StreamableFile> {
    const drive = checkedDrive(this.twins, id, query);
    const { points, stepSeconds } = await this.history.query('passTrend', id, query);
    const trend = { items: points, next: null, stepSeconds };
    return listReply(query, `${drive.id}-pass-trend`, passTrendPointSchema, trend, MAX_PAGE_ITEMS);
  }

  @ViewerList('products', productWearSchema)
  async products(
    @Param('id') id: string,
    @Query({ schema: productQuerySchema }) query: ProductQuery,
  ): Promise<ListReply<ProductWear>> {
    const drive = checkedDrive(this.twins, id, query);
    const items = await this.history.query('products', id, query);
    return listReply(query, `${drive.id}-products`, productWearSchema, { items });
  }

  @ViewerGet('load-share', loadShareSchema)
  loadShare(
    @Param('id') id: string,
    @Query({ schema: loadShareQuerySchema }) query: LoadShareQuery,
  ): Promise<StreamableFile> {
    const drive = checkedDrive(this.twins, id, query);
    const partnerId = standPartner(drive, this.twins.drives())?.id ?? null;
    return storedList(query, `${id}-load-share`, sharedPassSchema, this.history, {
      list: 'loadShare',
      query: { driveId: id, partnerId, filter: query },
    });
  }
}
