import type { DataFolder } from '@torquetwin/storage/data-folder.js';
import type { Tables } from '@torquetwin/storage/tables.js';
import type { Checkpoints } from '../checkpoint/checkpoints.js';
import type { Unsaved } from '../checkpoint/unsaved.js';
import type { Context } from '../context.js';
import type { Inputs } from '../inputs.js';
import type { Reader, Writer } from '../threads/workers.js';
import type { Twins } from '../twins.js';
import { Explanations } from './explanations.js';
import { Maintenance } from './maintenance.js';
import { PartDamage } from './part-damage.js';
import { Parts } from './parts.js';
import type { RatingHistory } from './rating-history.js';
import { Recount } from './recount.js';

/** The drives' parts, the work done on them, and their lives. */
export interface Assets {
  maintenance: Maintenance;
  recount: Recount;
  parts: Parts;
  explanations: Explanations;
}

interface Needs {
  folder: DataFolder;
  tables: Tables;
  twins: Twins;
  inputs: Inputs;
  unsaved: Unsaved;
  checkpoints: Checkpoints;
  ratings: RatingHistory;
  reader: Reader;
  writer: Writer;
}

export function assetsOf(needs: Needs, context: Context): Assets {
  const maintenance = new Maintenance({ ...needs, table: needs.tables.maintenance }, context.scheduler);
  const damage = new PartDamage({ ...needs, maintenance });
  const recount = new Recount({ ...needs, maintenance, damage }, context);
  maintenance.partsChanged$.subscribe(() => recount.review());
  needs.checkpoints.saved$.subscribe(() => recount.reviewIfNeeded());
  return {
    maintenance,
    recount,
    parts: new Parts(needs.twins, recount, damage),
    explanations: new Explanations({ ...needs, recount }),
  };
}
