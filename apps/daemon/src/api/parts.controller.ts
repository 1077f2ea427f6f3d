import { Controller, Param, Query } from '@nestjs/common';
import { partQuerySchema, partSchema, type Part, type PartQuery } from '@torquetwin/contracts/part.js';
import { Parts } from '@torquetwin/engine/assets/parts.js';
import { wholeList, type ListReply } from '../http/list-reply.js';
import { ViewerGet, ViewerList } from '../http/routes.js';

@Controller('api/v1/parts')
export class PartsController {
  constructor(private readonly parts: Parts) {}

  @ViewerList('/', partSchema)
  async list(@Query({ schema: partQuerySchema }) query: PartQuery): Promise<ListReply<Part>> {
    const parts = await this.parts.list(query);
    return wholeList(query, 'parts', partSchema, parts);
  }

  @ViewerGet(':id', partSchema)
  one(@Param('id') id: string): Promise<Part> {
    return this.parts.one(id);
  }
}
