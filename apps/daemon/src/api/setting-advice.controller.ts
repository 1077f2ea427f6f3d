import { Controller, Param, Query } from '@nestjs/common';
import {
  settingAdviceQuerySchema,
  settingAdviceSchema,
  type SettingAdvice,
  type SettingAdviceQuery,
} from '@torquetwin/contracts/setting-advice.js';
import { History } from '@torquetwin/engine/history/history.js';
import { Twins } from '@torquetwin/engine/twins.js';
import { msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { ViewerGet } from '../http/routes.js';
import { checkedDrive } from './passes.controller.js';

@Controller('api/v1/drives/:id/setting-advice')
export class SettingAdviceController {
  constructor(
    private readonly twins: Twins,
    private readonly history: History,
  ) {}

  @ViewerGet('/', settingAdviceSchema)
  advise(
    @Param('id') id: string,
    @Query({ schema: settingAdviceQuerySchema }) query: SettingAdviceQuery,
  ): Promise<SettingAdvice> {
    const drive = checkedDrive(this.twins, id, query);
    const { limiter } = drive;
    if (!limiter || limiter.rigid) throw new Refusal('not-found', msg('problem.nothing-to-advise', { driveId: id }));
    return this.history.query('settingAdvice', drive, limiter, query);
  }
}
