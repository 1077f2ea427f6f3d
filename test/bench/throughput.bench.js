// What a steady load costs, with the journal on. The backlog is how long the last sample took after it was sent.
import { setTimeout } from 'node:timers/promises';
import { Rig } from './rig/rig.js';

const SECONDS = 30;
const GIVE_UP_MS = 60_000;

function measure(subject, drives, load) {
  return Rig.with({ subject, drives }, async (rig) => {
    const before = rig.usage();
    const sent = await rig.stream({ seconds: SECONDS, ...load });
    const doneMs = performance.now();
    let taken;
    while ((taken = await rig.samples()) < sent && performance.now() - doneMs < GIVE_UP_MS) await setTimeout(100);
    const backlogSeconds = (performance.now() - doneMs) / 1000;
    const { cpuSeconds, peakMB } = rig.usage();
    return { cores: (cpuSeconds - before.cpuSeconds) / SECONDS, peakMB, lost: sent - taken, backlogSeconds };
  });
}

const show = ({ cores, peakMB, lost, backlogSeconds }) =>
  `${cores.toFixed(2)} cores, ${peakMB.toFixed(0)} MB, backlog ${backlogSeconds.toFixed(1)} s, ${lost} samples lost`;

for (const [what, drives, load] of [
  ['50 drives at 1 kHz, JSON blocks of 100', 50, { blockSamples: 100 }],
  ['200 drives at 1 kHz, JSON blocks of 100', 200, { blockSamples: 100 }],
  ['400 drives at 1 kHz, JSON blocks of 100', 400, { blockSamples: 100 }],
  ['binary: 200 drives at 20 kHz, blocks of 2000', 200, { blockSamples: 2000, rateHz: 20_000, format: 'binary' }],
]) {
  if (process.argv[2] && !what.startsWith(process.argv[2])) continue;
  const [relay, daemon] = [await measure('relay', drives, load), await measure('daemon', drives, load)];
  console.log(`${what}\n  daemon ${show(daemon)}\n  relay  ${show(relay)}`);
  console.log(`  ratio of CPU ${(daemon.cores / relay.cores).toFixed(2)}`);
}
