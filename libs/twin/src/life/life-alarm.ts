import type { Life } from '@torquetwin/contracts/life.js';
import type { Finding } from '../conditions.js';
import type { StageContext } from '../stage.js';

const DEFAULTS = { threshold: 0.8, hoursLeft: 720, deadband: 0.1 };
/** What is projected or filled in from less operation than an hour, but for rounding, is shown and raises no alarm. */
const MIN_BASIS_SECONDS = 3600 - 1e-3;

const WORDING = {
  'fatigue-life-low': {
    damage: 'Fatigue damage of the joint',
    hours: 'The joint may fail from fatigue in',
    action: 'Plan a crack inspection and a replacement joint.',
  },
  'bearing-life-low': {
    damage: "Damage of the joint's bearings",
    hours: "The joint's bearings reach their rated life in",
    action: 'Plan a change of the cross and bearings.',
  },
};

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
export function judgeLife(context: StageContext, kind: keyof typeof WORDING, left: LifeLeft, refresh: boolean): void {
  const { conditions } = context;
  const { part, hours, basisSeconds, seenSeconds, withheld } = left;
  const { threshold, hoursLeft, deadband } = conditions.setting(kind, DEFAULTS);
  const active = conditions.isActive({ kind });
  const damage = part.damage ?? 0;
  const fill = seenSeconds >= MIN_BASIS_SECONDS ? (part.filledDamage ?? 0) - damage : 0;
  // Damage that was seen does not come back, so only the hours and what is filled in need a deadband.
  const margin = active ? 1 + deadband : 1;
  const worn = part.damage !== null && damage + fill * margin >= threshold;
  const short = hours !== null && basisSeconds >= MIN_BASIS_SECONDS && hours < hoursLeft * margin;
  const describe = (): Finding => {
    const words = WORDING[kind];
    const atLeast = part.atLeast ? 'at least ' : '';
    const mark = part.provisionalReason === null ? '' : ` This is provisional. ${part.provisionalReason}`;
    if (short && damage + fill < threshold) {
      const time = `${Math.floor(hours)} operating hours${part.atLeast ? ' or less' : ''}`;
      const message = `${words.hours} ${time} (limit ${hoursLeft} h).${mark} ${words.action}`;
      return { message, value: hours, limit: hoursLeft, unit: 'h' };
    }
    const isSeen = damage >= threshold;
    const value = isSeen ? damage : damage + fill;
    const basis = isSeen
      ? ''
      : ` Of that, ${damage.toFixed(2)} is known, and the rest is filled in for unseen time.${mark}`;
    const message = `${words.damage} is ${atLeast}${value.toFixed(2)} (limit ${threshold}).${basis} ${words.action}`;
    return { message, value, limit: threshold, unit: null };
  };
  conditions.judge({ kind }, worn || short || (active && withheld), context.nowMs(), describe);
  if (active && refresh && (worn || short)) conditions.raise({ kind }, context.nowMs(), describe());
}
