import { Controller, Get, Param, Query } from '@nestjs/common';
import { partQuerySchema, partSchema, type Part, type PartQuery } from '@torquetwin/contracts/part.js';
import { Parts } from '@torquetwin/engine/assets/parts.js';
import { Requires } from '../auth/access.js';
import { Returns, ReturnsList, wholeList, type ListReply } from '../http/list-reply.js';

@Controller('api/v1/parts')
export class PartsController {
  constructor(private readonly parts: Parts) {}

  @Get()
  @Requires('viewer')
  @ReturnsList(partSchema)
  async list(@Query({ schema: partQuerySchema }) query: PartQuery): Promise<ListReply<Part>> {
    const parts = await this.parts.list(query);
    return wholeList(query, 'parts', partSchema, parts);
  }

  @Get(':id')
  @Requires('viewer')
  @Returns(partSchema)
  one(@Param('id') id: string): Promise<Part> {
    return this.parts.one(id);
  }
}
