import { Injectable, type OnModuleInit } from '@nestjs/common';
import { SavedStates } from '@torquetwin/storage/saved-states.js';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { Runtime } from '../runtime/runtime.js';
import { EventsService } from './events.service.js';
import { settingEvents, type DriveSettings } from '@torquetwin/engine/settings/setting-changes.js';

const STATE_KEY = 'drive-settings';

/** Records how the drives of the plant file differ from those that the data folder saw last. */
@Injectable()
export class SettingsLogService implements OnModuleInit {
  private known = new Map<string, DriveSettings>();

  constructor(
    private readonly runtime: Runtime,
    private readonly checkpoint: CheckpointService,
    private readonly events: EventsService,
  ) {}

  onModuleInit(): void {
    this.known = (this.checkpoint.restore(STATE_KEY) as Map<string, DriveSettings> | undefined) ?? this.known;
    this.compare();
    this.runtime.listen(this.runtime.plantChanged$, () => this.compare());
  }

  /** The events and the settings are saved by one checkpoint. If that never comes, the next start compares again. */
  private compare(): void {
    const { plant, scheduler, folder } = this.runtime;
    const now = new Map(plant.drives.map((drive) => [drive.id, JSON.parse(JSON.stringify(drive)) as DriveSettings]));
    for (const event of settingEvents(this.known, now, scheduler.now())) this.events.record(event);
    this.checkpoint.defer(() => new SavedStates(folder.db).save(STATE_KEY, now));
    this.known = now;
  }
}
