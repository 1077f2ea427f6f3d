import { Controller } from '@nestjs/common';
import { reloadSchema, type Reload } from '@torquetwin/contracts/reload.js';
import { Engine } from '@torquetwin/engine/engine.js';
import { reload } from '@torquetwin/engine/settings/reload.js';
import { Actor } from '../auth/access.js';
import { Action } from '../http/routes.js';
import { Runtime } from '../runtime/runtime.js';

/** What SIGHUP does, for Windows, which has no such signal, and for a script that wants the outcome. */
@Controller('api/v1/reload')
export class ReloadController {
  constructor(
    private readonly engine: Engine,
    private readonly runtime: Runtime,
  ) {}

  @Action('/', 'engineer', reloadSchema)
  reload(@Actor() by: string): Promise<Reload> {
    return reload(this.engine, by, this.runtime);
  }
}
