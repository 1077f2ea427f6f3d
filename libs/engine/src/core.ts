import type { Plant } from '@torquetwin/plant/parts/root.js';
import type { DataFolder } from '@torquetwin/storage/data-folder.js';
import type { Tables } from '@torquetwin/storage/tables.js';
import type { Alarms } from './alarms.js';
import type { RatingHistory } from './assets/rating-history.js';
import type { Checkpoints } from './checkpoint/checkpoints.js';
import type { Unsaved } from './checkpoint/unsaved.js';
import type { Inputs } from './inputs.js';
import type { Reader, Writer } from './threads/workers.js';
import type { Twins } from './twins.js';

/** What the engine makes first, and gives to the services that stand on it. Each picks what it uses. */
export interface Core {
  folder: DataFolder;
  tables: Tables;
  twins: Twins;
  alarms: Alarms;
  inputs: Inputs;
  unsaved: Unsaved;
  checkpoints: Checkpoints;
  ratings: RatingHistory;
  reader: Reader;
  writer: Writer;
  /** The plant in force, which a reload replaces. */
  plant(): Plant;
}
