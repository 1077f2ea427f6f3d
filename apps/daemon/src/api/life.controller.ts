import { Controller, Param, Query } from '@nestjs/common';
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
import { wholeList, type ListReply } from '../http/list-reply.js';
import { ViewerGet, ViewerList } from '../http/routes.js';

type Table = Promise<ListReply<unknown>>;

/** The whole explanation, and each of its tables as a list, which can be had as CSV. */
@Controller('api/v1/drives/:id/life')
export class LifeController {
  constructor(private readonly explanations: Explanations) {}

  @ViewerGet('/', explainedLifeSchema)
  whole(@Param('id') id: string): Promise<ExplainedLife> {
    return this.explanations.explain(id);
  }

  @ViewerList('spectrum', spectrumClassSchema)
  async spectrum(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-spectrum`, spectrumClassSchema, (await this.whole(id)).spectrum);
  }

  @ViewerList('matrix', matrixCellSchema)
  async matrix(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-matrix`, matrixCellSchema, (await this.whole(id)).matrix.cells);
  }

  @ViewerList('days', lifeDaySchema)
  async days(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-days`, lifeDaySchema, (await this.whole(id)).days);
  }

  @ViewerList('events', costlyEventSchema)
  async events(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-events`, costlyEventSchema, (await this.whole(id)).events);
  }

  @ViewerList('slopes', slopeCaseSchema)
  async slopes(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-slopes`, slopeCaseSchema, (await this.whole(id)).slopes);
  }

  @ViewerList('assumptions', lifeAssumptionSchema)
  async assumptions(@Param('id') id: string, @Query({ schema: listQuerySchema }) query: ListQuery): Table {
    return wholeList(query, `${id}-life-assumptions`, lifeAssumptionSchema, (await this.whole(id)).assumptions);
  }
}
