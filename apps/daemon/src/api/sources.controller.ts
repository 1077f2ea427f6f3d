import { Controller, Query } from '@nestjs/common';
import { listQuerySchema, type ListQuery } from '@torquetwin/contracts/list.js';
import { sourceHealthSchema, type SourceHealth } from '@torquetwin/contracts/source.js';
import { Sources } from '@torquetwin/engine/sources.js';
import { wholeList, type ListReply } from '../http/list-reply.js';
import { ViewerList } from '../http/routes.js';

@Controller('api/v1/sources')
export class SourcesController {
  constructor(private readonly sources: Sources) {}

  @ViewerList('/', sourceHealthSchema)
  list(@Query({ schema: listQuerySchema }) query: ListQuery): ListReply<SourceHealth> {
    return wholeList(query, 'sources', sourceHealthSchema, this.sources.health());
  }
}
