import type { Life } from '@torquetwin/contracts/life.js';
import { lifeUsed, textOf, type Quantity } from './quantity.js';

/** Of one life of a drive, or of a part. */
export type Damage = Pick<Life['bearing'], 'damage' | 'filledDamage' | 'atLeast'>;

/** After a clipped gauge it is a lower bound, and so is rounded down. */
export function seenDamage({ damage, atLeast }: Damage): Quantity {
  if (damage === null || !atLeast) return lifeUsed(damage);
  const { digits, unit } = lifeUsed(Math.floor(damage * 1000 + 1e-6) / 1000);
  return { digits: `≥\u202f${digits}`, unit };
}

/** Null where filling in the unseen time changes nothing that is shown. */
export function filledDamageText({ damage, filledDamage }: Damage): string | null {
  const filled = textOf(lifeUsed(filledDamage));
  return filledDamage === null || filled === textOf(lifeUsed(damage)) ? null : `${filled} with unseen time`;
}
