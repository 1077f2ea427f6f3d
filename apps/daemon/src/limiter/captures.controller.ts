import { Controller, Get, Param, Query, StreamableFile } from '@nestjs/common';
import {
  captureListQuerySchema,
  captureQuerySchema,
  captureSchema,
  captureSummarySchema,
  type Capture,
  type CaptureListQuery,
  type CaptureQuery,
  type CaptureSummary,
} from '@torquetwin/contracts/capture.js';
import { Requires } from '../auth/access.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { listReply, Returns, ReturnsList, type ListReply } from '../http/list-reply.js';
import { Problem } from '../http/problem.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { captureCsv, captureJson } from '@torquetwin/engine/reader/capture-formats.js';
import { CapturesService } from './captures.service.js';

@Controller('api/v1/drives/:id/captures')
export class CapturesController {
  constructor(
    private readonly captures: CapturesService,
    private readonly twins: TwinsService,
    private readonly checkpoint: CheckpointService,
  ) {}

  @Get()
  @Requires('viewer')
  @ReturnsList(captureSummarySchema)
  async list(
    @Param('id') id: string,
    @Query({ schema: captureListQuerySchema }) query: CaptureListQuery,
  ): Promise<ListReply<CaptureSummary>> {
    this.twins.drive(id);
    await this.checkpoint.settled();
    return listReply(query, {
      name: `${id}-captures`,
      item: captureSummarySchema,
      read: (page) => this.captures.table.list(id, query, page),
    });
  }

  @Get(':captureId')
  @Requires('viewer')
  @Returns(captureSchema)
  async one(
    @Param('id') id: string,
    @Param('captureId') captureId: string,
    @Query({ schema: captureQuerySchema }) { format }: CaptureQuery,
  ): Promise<Capture | StreamableFile> {
    this.twins.drive(id);
    await this.checkpoint.settled();
    const stored = this.captures.table.find(id, captureId);
    if (!stored) {
      throw new Problem(
        404,
        `The drive has no capture "${captureId}". One is kept about 6 s after its moment; ` +
          `GET /api/v1/drives/${id}/captures lists them.`,
      );
    }
    const capture = captureJson(stored);
    if (format === 'json') return capture;
    return new StreamableFile(Buffer.from(captureCsv(capture)), {
      type: 'text/csv; charset=utf-8',
      disposition: `attachment; filename="${stored.id}.csv"`,
    });
  }
}
