import type { PastRequest, PastStep, SimulatorMessage } from '@torquetwin/contracts/simulator.js';
import { DEMO_DRIVES, demoMill } from './demo/demo-mill.js';
import { pastDays } from './demo/past.js';
import { exitWithParent } from './parent.js';
import { LiveMill } from './network/live-mill.js';
import { plantSections } from './network/plant-sections.js';

// The demo's process: it runs the demo mill, and tells its parent how to watch it and what its past was.

function send(message: SimulatorMessage): void {
  process.send?.(message, undefined, undefined, (error: Error | null) => error && process.exit());
}

exitWithParent();

let days: Iterator<PastStep[], undefined> | undefined;
process.on('message', ({ nowMs }: PastRequest) => {
  days ??= pastDays(nowMs);
  send({ type: 'past', steps: days.next().value ?? [] });
});

send({ type: 'ready', sections: plantSections(DEMO_DRIVES, await new LiveMill(demoMill()).start()) });
