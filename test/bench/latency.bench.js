// From the publishing of a block with an overload to the `alarm` at a client: 16 drives at 1 kHz in blocks of 10.
import { spawn } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { io } from 'socket.io-client';
import { percentile, Rig } from './rig/rig.js';
import { writeHistory } from './rig/year.js';

const DRIVES = 16;
const SECONDS = Number(process.argv[2] ?? 40);
const WARM_UP_BLOCKS = 800;
/** Each drive overloads every 0.53 s, which falls on every phase of the checkpoint. */
const EVERY_BLOCKS = 53;
/** A blow that rises and falls, since one lone sample would be set aside as a spike. */
const OVERLOAD = [100, 200, 300, 380, 420, 380, 300, 200, 100, 0];

function measure(subject, crowded) {
  const drive = { alarms: { 'torque-near-release': { clearDelay: '100 ms' } } };
  const prepare = crowded && subject === 'daemon' ? (rig) => writeHistory(rig, 365) : undefined;
  return Rig.with({ subject, drives: DRIVES, drive, prepare }, async (rig) => {
    if (crowded) {
      const args = [fileURLToPath(new URL('rig/audience.js', import.meta.url)), rig.url, 50];
      if (subject === 'daemon') args.push('/api/v1/events?format=csv');
      rig.children.push(spawn(process.execPath, args, { stdio: 'ignore' }));
    }
    const socket = io(rig.url, { transports: ['websocket'], forceNew: true });
    const sentAt = new Map();
    const delays = [];
    let sent = 0;
    socket.on('alarm', ({ driveId, kind, active }) => {
      if (kind !== 'torque-near-release' || !active || !sentAt.has(driveId)) return;
      delays.push(performance.now() - sentAt.get(driveId));
      sentAt.delete(driveId);
    });
    const replace = (index, block) => {
      if ((block + index * 3) % EVERY_BLOCKS !== 0) return undefined;
      if (block < WARM_UP_BLOCKS) return OVERLOAD;
      sent++;
      sentAt.set(rig.ids[index], performance.now());
      return OVERLOAD;
    };
    await rig.stream({ seconds: SECONDS, blockSamples: 10, replace });
    await setTimeout(500);
    socket.close();
    return { p50: percentile(delays, 0.5), p99: percentile(delays, 0.99), count: `${delays.length} of ${sent}` };
  });
}

for (const [what, crowded] of [
  ['one client', false],
  ["50 dashboards and a year's export", true],
]) {
  if (process.argv[3] && !what.startsWith(process.argv[3])) continue;
  const [relay, daemon] = [await measure('relay', crowded), await measure('daemon', crowded)];
  const show = ({ p50, p99, count }) => `p50 ${p50.toFixed(1)} ms, p99 ${p99.toFixed(1)} ms (${count} alarms)`;
  console.log(`${what}\n  daemon ${show(daemon)}\n  relay  ${show(relay)}`);
  console.log(`  ratio of p99 ${(daemon.p99 / relay.p99).toFixed(2)}`);
}
