import { Controller, Get, Param, Query, StreamableFile } from '@nestjs/common';
import {
  captureListQuerySchema,
  captureQuerySchema,
  captureSchema,
  captureSummarySchema,
  type CaptureListQuery,
  type CaptureQuery,
} from '@torquetwin/contracts/capture.js';
import { History } from '@torquetwin/engine/history/history.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { Requires } from '../auth/access.js';
import { csvFile, jsonFile, Returns, ReturnsList, storedList } from '../http/list-reply.js';

@Controller('api/v1/drives/:id/captures')
export class CapturesController {
  constructor(
    private readonly twins: Twins,
    private readonly history: History,
  ) {}

  @Get()
  @Requires('viewer')
  @ReturnsList(captureSummarySchema)
  list(
    @Param('id') id: string,
    @Query({ schema: captureListQuerySchema }) query: CaptureListQuery,
  ): Promise<StreamableFile> {
    this.twins.drive(id);
    return storedList(query, `${id}-captures`, captureSummarySchema, this.history, {
      list: 'captures',
      query: { driveId: id, filter: query },
    });
  }

  @Get(':captureId')
  @Requires('viewer')
  @Returns(captureSchema)
  async one(
    @Param('id') id: string,
    @Param('captureId') captureId: string,
    @Query({ schema: captureQuerySchema }) { format }: CaptureQuery,
  ): Promise<StreamableFile> {
    this.twins.drive(id);
    const text = await this.history.query('capture', id, captureId, format);
    if (text === null) {
      throw new Refusal('not-found', msg('problem.no-capture', { driveId: id, captureId }));
    }
    return format === 'json' ? jsonFile(text) : csvFile(captureId, [text]);
  }
}
