import type { Life } from '@torquetwin/contracts/life.js';
import { msg, sentences } from '@torquetwin/messages/message.js';
import type { Finding } from '../conditions.js';
import type { StageContext } from '../stage.js';

/** What is projected or filled in from less operation than an hour, but for rounding, is shown and raises no alarm. */
const MIN_BASIS_SECONDS = 3600 - 1e-3;

export interface LifeLeft {
  part: Life['fatigue' | 'bearing'];
  hours: number | null;
  /** The operating time that the hours are projected from. */
  basisSeconds: number;
  /** The operating time whose damage fills in the unseen time. */
  seenSeconds: number;
  /** The hours are withheld for now, which is no reason to clear an alarm. */
  withheld: boolean;
}

/** The condition that one of the two lives is running out. `refresh` brings a standing alarm's figures up to date. */
export function judgeLife(
  context: StageContext,
  kind: 'fatigue-life-low' | 'bearing-life-low',
  left: LifeLeft,
  refresh: boolean,
): void {
  const { conditions } = context;
  const { part, hours, basisSeconds, seenSeconds, withheld } = left;
  const { threshold, hoursLeft, deadband } = conditions.setting(kind);
  const active = conditions.isActive({ kind });
  const damage = part.damage ?? 0;
  const fill = seenSeconds >= MIN_BASIS_SECONDS ? (part.filledDamage ?? 0) - damage : 0;
  // Damage that was seen does not come back, so only the hours and what is filled in need a deadband.
  const margin = active ? 1 + deadband : 1;
  const worn = part.damage !== null && damage + fill * margin >= threshold;
  const short = hours !== null && basisSeconds >= MIN_BASIS_SECONDS && hours < hoursLeft * margin;
  const describe = (): Finding => {
    const life = kind === 'fatigue-life-low' ? 'fatigue' : 'bearing';
    const { atLeast, codedProvisionalReason: reason } = part;
    const provisional = reason && msg('life.provisional', { reason });
    if (short && damage + fill < threshold) {
      const figures = { hours: Math.floor(hours), atLeast, limitHours: hoursLeft };
      const message = msg(`life.${life}-hours-low`, { ...figures, basis: provisional });
      return { message, value: hours, limit: hoursLeft, unit: 'h' };
    }
    const isSeen = damage >= threshold;
    const value = isSeen ? damage : damage + fill;
    const basis = isSeen ? null : sentences(msg('life.filled-in', { seenDamage: damage }), provisional);
    const message = msg(`life.${life}-damage-high`, { damage: value, atLeast, limit: threshold, basis });
    return { message, value, limit: threshold, unit: null };
  };
  conditions.judge({ kind }, worn || short || (active && withheld), context.nowMs(), describe);
  if (active && refresh && (worn || short)) conditions.raise({ kind }, context.nowMs(), describe());
}
