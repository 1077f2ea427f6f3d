import { once } from 'node:events';
import { SignInLinks } from '@torquetwin/daemon/auth/sign-in-links.js';
import { startDaemon, untilStopSignal, type Daemon } from '@torquetwin/daemon/daemon.js';
import { createLog } from '@torquetwin/daemon/runtime/log.js';
import { parsePlant } from '@torquetwin/sources/plant-file.js';
import { DemoFolder, demoPlantText } from './demo-folder.js';
import { livePast } from './demo-past.js';
import { choosePort } from './demo-port.js';
import { SimulatorEndedError, SimulatorProcess } from './simulator-process.js';
import { welcome } from './welcome.js';

export interface DemoOptions {
  port?: number;
  dataDir?: string;
  history: boolean;
}

/** Runs the simulated mill, and the ordinary daemon on a plant file for it, until a signal stops them. */
export async function runDemo(options: DemoOptions): Promise<void> {
  // SIGHUP is a terminal that was closed, which should leave no temporary folder behind either.
  const stopSignal = Promise.race([untilStopSignal(), once(process, 'SIGHUP')]).then(() => null);
  const port = await choosePort(options.port);
  const folder = DemoFolder.claim(options.dataDir);
  const simulator = new SimulatorProcess();
  let daemon: Daemon | undefined;
  try {
    const plantText = demoPlantText(port, await simulator.start());
    // The plant file marks a new folder as the demo's, so it goes in before any data. An old folder may be in use
    // by another demo, whose file must stay until the daemon has the folder's lock.
    const { usedBefore } = folder;
    if (!usedBefore) folder.writePlantFile(plantText);
    const { plant } = parsePlant(plantText, folder.plantFile);
    // The past cannot be lived after the present, so only a new folder gets one.
    const withPast = options.history && !usedBefore;
    if (withPast) {
      process.stderr.write('Simulating four weeks of history...\n');
      const stopping = new AbortController();
      void stopSignal.then(() => stopping.abort());
      await livePast(plant, simulator.past(Date.now()), stopping.signal);
      if (stopping.signal.aborted) return;
    }
    daemon = await startDaemon(plant, { log: createLog('warn') });
    if (usedBefore) folder.writePlantFile(plantText);

    const signInUrl = daemon.url + daemon.app.get(SignInLinks).signInPath('visitor', 'engineer');
    process.stdout.write(welcome(daemon.url, signInUrl, folder, withPast));
    const death = await Promise.race([stopSignal, simulator.ended]);
    if (death !== null) throw new SimulatorEndedError(death);
  } finally {
    try {
      await daemon?.stop();
    } finally {
      await simulator.stop();
      folder.release();
    }
  }
}
