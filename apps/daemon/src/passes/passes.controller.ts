import { Controller, Get, Param, Query } from '@nestjs/common';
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
  type LoadShare,
  type LoadShareQuery,
  type Pass,
  type PassQuery,
  type PassTrend,
  type PassTrendPoint,
  type PassTrendQuery,
  type ProductQuery,
  type ProductWear,
  type SharedPass,
} from '@torquetwin/contracts/pass.js';
import { pageOfArray } from '@torquetwin/storage/paging.js';
import { Requires } from '../auth/access.js';
import { listReply, Returns, ReturnsList, type ListReply } from '../http/list-reply.js';
import { Runtime } from '../runtime/runtime.js';
import { loadShare, standPartner } from '@torquetwin/engine/reader/load-share.js';
import { passTrend } from '@torquetwin/engine/reader/pass-trend.js';
import { PassesService } from './passes.service.js';
import { rankProducts } from '@torquetwin/engine/reader/product-wear.js';

@Controller('api/v1/drives/:id')
export class PassesController {
  constructor(
    private readonly passes: PassesService,
    private readonly runtime: Runtime,
  ) {}

  @Get('passes')
  @Requires('viewer')
  @ReturnsList(passSchema)
  async list(@Param('id') id: string, @Query({ schema: passQuerySchema }) query: PassQuery): Promise<ListReply<Pass>> {
    const drive = await this.passes.settledDrive(id, query);
    return listReply(query, {
      name: `${drive.id}-passes`,
      item: passSchema,
      read: (page) => this.passes.table.list(drive.id, query, page),
    });
  }

  @Get('passes/trend')
  @Requires('viewer')
  @Returns(passTrendSchema)
  async trend(
    @Param('id') id: string,
    @Query({ schema: passTrendQuerySchema }) query: PassTrendQuery,
  ): Promise<PassTrend | ListReply<PassTrendPoint>> {
    const drive = await this.passes.settledDrive(id, query);
    const { points, stepSeconds } = await passTrend(this.passes.table, drive.id, query, query.points);
    return listReply(query, {
      name: `${drive.id}-pass-trend`,
      item: passTrendPointSchema,
      defaultLimit: MAX_PAGE_ITEMS,
      read: (page) => ({ ...pageOfArray(points, page), stepSeconds }),
    });
  }

  @Get('products')
  @Requires('viewer')
  @ReturnsList(productWearSchema)
  async products(
    @Param('id') id: string,
    @Query({ schema: productQuerySchema }) query: ProductQuery,
  ): Promise<ListReply<ProductWear>> {
    const drive = await this.passes.settledDrive(id, query);
    const ranked = await rankProducts(this.passes.table, drive.id, query, query.sort);
    return listReply(query, {
      name: `${drive.id}-products`,
      item: productWearSchema,
      read: (page) => pageOfArray(ranked, page),
    });
  }

  @Get('load-share')
  @Requires('viewer')
  @Returns(loadShareSchema)
  async loadShare(
    @Param('id') id: string,
    @Query({ schema: loadShareQuerySchema }) query: LoadShareQuery,
  ): Promise<LoadShare | ListReply<SharedPass>> {
    const drive = await this.passes.settledDrive(id, query);
    const partnerId = standPartner(drive, this.runtime.plant.drives)?.id ?? null;
    return listReply(query, {
      name: `${drive.id}-load-share`,
      item: sharedPassSchema,
      read: (page) => loadShare(this.passes.table, drive.id, partnerId, query, page),
    });
  }
}
