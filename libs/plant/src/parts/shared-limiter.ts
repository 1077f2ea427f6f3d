import type { ConfigNode } from '../reading/config-node.js';
import { limiterSchema, type Limiter } from './limiter.js';

/** The signals that belong to the limiter itself, and not to each drive behind it. */
const LIMITER_SIGNALS = ['pressure', 'oilTemperature', 'releaseContact', 'inputSpeed'];

interface DriveLimiter {
  id: string;
  limiter: Limiter | null;
}

/** Gives each drive that says `limiter.sharedWith` the limiter of the drive that it names. */
export function shareLimiters<Drive extends DriveLimiter>(list: ConfigNode, drives: Drive[]): Drive[] {
  const sharing = new Map<Drive, { drive: Drive; torqueRatio: number }[]>();
  const items = list.given && drives.length > 0 ? list.items() : [];
  const idOf = (item: ConfigNode): string | undefined => item.at('id').value(limiterSchema.shape.sharedWith);
  for (const item of items) {
    const node = item.at('limiter').at('sharedWith');
    const holderId = node.value(limiterSchema.shape.sharedWith);
    if (holderId === undefined) continue;
    const drive = drives.find(({ id }) => id === idOf(item));
    const holder = drives.find(({ id }) => id === holderId);
    for (const signal of LIMITER_SIGNALS.map((name) => item.at('signals').at(name)).filter(({ given }) => given)) {
      signal.error('The signal belongs to the shared limiter', `Move it to the drive ${holderId}`);
    }
    if (!holder) {
      node.error(`There is no drive ${holderId}`, 'Name the drive that describes the limiter');
    } else if (holder.limiter && drive) {
      const torqueRatio = item.at('limiter').at('torqueRatio').value(limiterSchema.shape.torqueRatio);
      const others = sharing.get(holder) ?? [{ drive: holder, torqueRatio: holder.limiter.torqueRatio }];
      sharing.set(holder, [...others, { drive, torqueRatio: torqueRatio ?? holder.limiter.torqueRatio }]);
    } else if (!holder.limiter) {
      node.error(`The drive ${holderId} has no limiter of its own`, 'Name the drive that gives the setTorque');
    }
  }
  for (const [{ limiter }, members] of sharing) {
    const sharedBy = members.map(({ drive, torqueRatio }) => ({ driveId: drive.id, torqueRatio }));
    const torqueRatio = sharedBy.reduce((sum, each) => sum + each.torqueRatio, 0);
    for (const { drive } of members) drive.limiter = limiter && { ...limiter, sharedBy, torqueRatio };
  }
  return drives;
}

/** The drive that has the signals, alarms and releases of a drive's limiter: itself, unless it shares another's. */
export function limiterHolderId({ id, limiter }: DriveLimiter): string {
  return limiter?.sharedBy?.[0]?.driveId ?? id;
}
