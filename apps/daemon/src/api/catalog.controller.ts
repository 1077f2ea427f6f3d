import { Controller, Param, Query } from '@nestjs/common';
import { findEntry, listEntries, noSuchModel } from '@torquetwin/catalog/entries.js';
import {
  catalogEntrySchema,
  catalogQuerySchema,
  type CatalogEntry,
  type CatalogQuery,
} from '@torquetwin/contracts/catalog.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { wholeList, type ListReply } from '../http/list-reply.js';
import { ViewerGet, ViewerList } from '../http/routes.js';

@Controller('api/v1/catalog')
export class CatalogController {
  @ViewerList('/', catalogEntrySchema)
  list(@Query({ schema: catalogQuerySchema }) query: CatalogQuery): ListReply<CatalogEntry> {
    return wholeList(query, 'catalog', catalogEntrySchema, listEntries(query));
  }

  @ViewerGet(':model', catalogEntrySchema)
  one(@Param('model') model: string): CatalogEntry {
    const entry = findEntry(model);
    if (!entry) throw new Refusal('not-found', noSuchModel(model));
    return entry;
  }
}
