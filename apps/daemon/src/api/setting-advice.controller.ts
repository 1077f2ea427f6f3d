import { Controller, Get, Param, Query } from '@nestjs/common';
import {
  settingAdviceQuerySchema,
  settingAdviceSchema,
  type SettingAdvice,
  type SettingAdviceQuery,
} from '@torquetwin/contracts/setting-advice.js';
import { History } from '@torquetwin/engine/history/history.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { Requires } from '../auth/access.js';
import { Returns } from '../http/list-reply.js';
import { Problem } from '../http/problem.js';
import { checkedDrive } from './passes.controller.js';

@Controller('api/v1/drives/:id/setting-advice')
export class SettingAdviceController {
  constructor(
    private readonly twins: Twins,
    private readonly history: History,
  ) {}

  @Get()
  @Requires('viewer')
  @Returns(settingAdviceSchema)
  advise(
    @Param('id') id: string,
    @Query({ schema: settingAdviceQuerySchema }) query: SettingAdviceQuery,
  ): Promise<SettingAdvice> {
    const drive = checkedDrive(this.twins, id, query);
    const { limiter } = drive;
    if (!limiter || limiter.rigid) {
      throw new Problem(404, `The drive "${id}" has no limiter that releases, so there is no setting to advise on.`);
    }
    return this.history.query('settingAdvice', drive, limiter, query);
  }
}
