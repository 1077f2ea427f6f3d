import type { MqttClient } from 'mqtt';
import { interval, type SchedulerLike, type Subscription } from 'rxjs';

const PING_EVERY_MS = 400;
/** A broker that is never quiet for one round trip is taken to have sent its backlog after this many. */
const MAX_BUSY_PINGS = 25;

/**
 * Pings the broker while `isNeeded`, since the keep-alive takes 15 s to notice a pulled cable and a held value must
 * not look healthy meanwhile. `answered` is called for each reply from the first that no message came before.
 */
export function startHeartbeatMonitor(
  client: MqttClient,
  scheduler: SchedulerLike,
  isNeeded: () => boolean,
  answered: () => void,
): Subscription {
  let waiting = false;
  let quiet = false;
  let busyPings = 0;
  client.on('connect', () => {
    waiting = false;
    busyPings = 0;
  });
  client.on('packetreceive', ({ cmd }) => {
    if (cmd === 'publish') quiet = false;
    if (cmd !== 'pingresp' || !waiting) return;
    waiting = false;
    busyPings = quiet ? MAX_BUSY_PINGS : busyPings + 1;
    if (busyPings >= MAX_BUSY_PINGS) answered();
  });
  return interval(PING_EVERY_MS, scheduler).subscribe(() => {
    if (waiting || !client.connected || !isNeeded()) return;
    waiting = quiet = true;
    client.sendPing();
  });
}
