import { Controller, Get, Param, Query } from '@nestjs/common';
import {
  costlyEventSchema,
  explainedLifeSchema,
  lifeAssumptionSchema,
  lifeDaySchema,
  matrixCellSchema,
  slopeCaseSchema,
  spectrumClassSchema,
  type ExplainedLife,
} from '@torquetwin/contracts/life-explanation.js';
import { listQuerySchema, type ListQuery } from '@torquetwin/contracts/list.js';
import { Explanations } from '@torquetwin/engine/assets/explanations.js';
import { Requires } from '../auth/access.js';
import { Returns, ReturnsList, wholeList, type ListReply } from '../http/list-reply.js';

type Table = Promise<ListReply<unknown>>;

/** The whole explanation, and each of its tables as a list, which can be had as CSV. */
@Controller('api/v1/drives/:id/life')
export class LifeController {
  constructor(private readonly explanations: Explanations) {}

  @Get()
  @Requires('viewer')
  @Returns(explainedLifeSchema)
  whole(@Param('id') id: string): Promise<ExplainedLife> {
    return this.explanations.explain(id);
  }

  @Get('spectrum')
  @Requires('viewer')
  @ReturnsList(spectrumClassSchema)
  async spectrum(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-spectrum`, spectrumClassSchema, (await this.whole(id)).spectrum);
  }

  @Get('matrix')
  @Requires('viewer')
  @ReturnsList(matrixCellSchema)
  async matrix(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-matrix`, matrixCellSchema, (await this.whole(id)).matrix.cells);
  }

  @Get('days')
  @Requires('viewer')
  @ReturnsList(lifeDaySchema)
  async days(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-days`, lifeDaySchema, (await this.whole(id)).days);
  }

  @Get('events')
  @Requires('viewer')
  @ReturnsList(costlyEventSchema)
  async events(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-events`, costlyEventSchema, (await this.whole(id)).events);
  }

  @Get('slopes')
  @Requires('viewer')
  @ReturnsList(slopeCaseSchema)
  async slopes(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-slopes`, slopeCaseSchema, (await this.whole(id)).slopes);
  }

  @Get('assumptions')
  @Requires('viewer')
  @ReturnsList(lifeAssumptionSchema)
  async assumptions(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-assumptions`, lifeAssumptionSchema, (await this.whole(id)).assumptions);
  }
}
