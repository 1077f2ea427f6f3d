import { Injectable, type OnModuleInit } from '@nestjs/common';
import { SensorFaultTable } from '@torquetwin/storage/sensor-fault-table.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { Runtime } from '../runtime/runtime.js';
import { TwinsService } from './twins.service.js';

@Injectable()
export class SensorFaultsService implements OnModuleInit {
  readonly table: SensorFaultTable;

  constructor(
    private readonly runtime: Runtime,
    private readonly checkpoint: CheckpointService,
    private readonly twins: TwinsService,
  ) {
    this.table = new SensorFaultTable(runtime.folder.db);
  }

  onModuleInit(): void {
    this.runtime.listen(this.twins.outputs('sensor-fault'), ({ driveId, fault }) => {
      this.checkpoint.defer(() => this.table.put(driveId, fault));
    });
  }
}
