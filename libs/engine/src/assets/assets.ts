import type { Context } from '../context.js';
import type { Core } from '../core.js';
import { Explanations } from './explanations.js';
import { Maintenance } from './maintenance.js';
import { PartDamage } from './part-damage.js';
import { Parts } from './parts.js';
import { Recount } from './recount.js';

/** The drives' parts, the work done on them, and their lives. */
export interface Assets {
  maintenance: Maintenance;
  recount: Recount;
  parts: Parts;
  explanations: Explanations;
}

export function assetsOf(needs: Core, context: Context): Assets {
  const maintenance = new Maintenance(needs, context.scheduler);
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
