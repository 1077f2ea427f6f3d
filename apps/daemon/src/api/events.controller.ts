import { Controller, Query, StreamableFile } from '@nestjs/common';
import { findPart } from '@torquetwin/assets/part-locations.js';
import { eventQuerySchema, eventSchema, type EventQuery } from '@torquetwin/contracts/event.js';
import { Maintenance } from '@torquetwin/engine/assets/maintenance.js';
import { History } from '@torquetwin/engine/history/history.js';
import { msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import type { DriveSpan } from '@torquetwin/storage/event-table.js';
import { storedList } from '../http/list-reply.js';
import { ViewerList } from '../http/routes.js';

@Controller('api/v1/events')
export class EventsController {
  constructor(
    private readonly history: History,
    private readonly maintenance: Maintenance,
  ) {}

  @ViewerList('/', eventSchema)
  list(@Query({ schema: eventQuerySchema }) query: EventQuery): Promise<StreamableFile> {
    const spans = query.part === undefined ? [{}] : this.spansOf(query.part);
    return storedList(query, 'events', eventSchema, this.history, { list: 'events', query: { spans, filter: query } });
  }

  private spansOf(name: string): DriveSpan[] {
    const part = findPart(this.maintenance.register.parts, name);
    if (!part) throw Refusal.ofField('part', msg('field.no-part'));
    return part.fittings.map(({ driveId, fromMs, toMs }) => ({
      drive: driveId,
      from: fromMs ?? undefined,
      to: toMs ?? undefined,
    }));
  }
}
