import type { Release } from '@torquetwin/contracts/limiter.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';

function describeCause({ cause, peakNm, releaseTorqueNm, releaseTorqueBasis: basis }: Release): Message {
  if (peakNm === null || releaseTorqueNm === null) return msg('release.cause-unseen');
  return msg(`release.cause-${cause}`, { peakNm, share: peakNm / releaseTorqueNm, releaseTorqueNm, basis });
}

/** What happened, and why. */
export function describeRelease(release: Release): Message {
  const { status, evidence, decidedBy: by } = release;
  switch (status) {
    case 'confirmed': {
      const cause = describeCause(release);
      return by === null ? msg('release.confirmed', { cause }) : msg('release.confirmed-by', { by, cause });
    }
    case 'suspected':
      return msg('release.suspected', { evidence });
    case 'withdrawn':
      return by === null ? msg('release.withdrawn', { evidence }) : msg('release.dismissed', { evidence, by });
  }
}
