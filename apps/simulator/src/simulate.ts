import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { SimulateOptions } from '@torquetwin/contracts/simulator.js';
import { DEMO_DRIVES, demoMill } from './demo/demo-mill.js';
import type { SimulatedDrive } from './model/simulated-drive.js';
import { checkOutput, writeOutput } from './output-file.js';
import { exitWithParent } from './parent.js';
import { findScenario, listScenarios } from './scenario/library.js';
import { loadScenario } from './scenario/read-scenario.js';
import { recording } from './scenario/recording.js';
import { simulate } from './scenario/scenario-script.js';
import type { Scenario } from './scenario/scenario.js';
import { HOST, type Ports } from './network/addresses.js';
import { LiveMill } from './network/live-mill.js';
import { plantSections, type DescribedDrive } from './network/plant-sections.js';

// The process of `torquetwin simulate`. Files and plant text go to stdout, and what it says to stderr.

const EXIT_BAD_INPUT = 2;
/** What a plant file for a recording names. `analyze` connects to neither. */
const DEFAULT_PORTS = { modbus: 5020, mqtt: 1883 };
const HOUR_SECONDS = 3600;

function readScenario({ scenario: given, seed, durationSeconds }: SimulateOptions): Scenario | null {
  if (given === undefined) return null;
  const { scenario, warnings } = loadScenario(findScenario(given));
  for (const { message } of warnings) console.error(`warning: ${message}`);
  return { ...scenario, seed: seed ?? scenario.seed, durationSeconds: durationSeconds ?? scenario.durationSeconds };
}

function titleOf({ drive, seed }: Scenario): string {
  return `scenario ${drive.spec.id} with seed ${seed}`;
}

function plantText(drives: DescribedDrive[], ports: Ports, { dashboardPort = 8080 }: SimulateOptions): string[] {
  return [
    `simulated: true\n\nserver: { host: ${HOST}, port: ${dashboardPort} }\nstorage: { dataDir: ./simulated-data }\n\n`,
    plantSections(drives, ports),
  ];
}

async function record(scenario: Scenario | null, csv: string, options: SimulateOptions): Promise<void> {
  const { plant, modbusPort = DEFAULT_PORTS.modbus, mqttPort = DEFAULT_PORTS.mqtt } = options;
  if (!scenario) throw new InputError('--csv needs a scenario, such as: torquetwin simulate cobble --csv cobble.csv');
  if (plant !== undefined && resolve(plant) === resolve(csv)) {
    throw new InputError('--csv and --plant name the same file. Give each its own.');
  }
  checkOutput(csv);
  const title = titleOf(scenario);
  if (plant !== undefined) {
    await writeOutput(plant, title, plantText([scenario.drive], { modbus: modbusPort, mqtt: mqttPort }, options));
  }
  await writeOutput(csv, title, recording(scenario));
  if (csv !== '-') console.error(`Wrote ${scenario.durationSeconds} s of ${title} to ${csv}.`);
}

async function serve(scenario: Scenario | null, options: SimulateOptions): Promise<void> {
  const { plant = '-', modbusPort = 0, mqttPort = 0, durationSeconds = Infinity, seed = 1 } = options;
  const drives: SimulatedDrive[] = scenario ? [simulate(scenario)] : demoMill(seed);
  const title = scenario ? titleOf(scenario) : `the demo's mill with seed ${seed}`;
  const mill = new LiveMill(drives);
  let begin = (): void => undefined;
  const begun = new Promise<void>((resolved) => (begin = resolved));
  try {
    const ports = await mill.start({ modbus: modbusPort, mqtt: mqttPort }, begin);
    await writeOutput(plant, title, plantText(scenario ? [scenario.drive] : DEMO_DRIVES, ports, options));
    console.error(`Simulating ${title}. ${scenario?.description ?? ''}
  Modbus TCP  ${HOST}:${ports.modbus}
  MQTT        ${HOST}:${ports.mqtt}
${plant === '-' ? 'Save the plant file above, and give it to torquetwin serve --config' : `Watch it with: torquetwin serve --config ${plant}`}
The mill starts when the first MQTT client subscribes. Press Ctrl+C to stop.`);
    await begun;
    console.error('The mill has started.');
    // A timer cannot wait for weeks.
    for (let left = durationSeconds; left > 0; left -= HOUR_SECONDS)
      await setTimeout(1000 * Math.min(left, HOUR_SECONDS));
  } finally {
    await mill.stop();
  }
}

async function run(options: SimulateOptions): Promise<void> {
  if (options.list) return void process.stdout.write(listScenarios());
  const scenario = readScenario(options);
  if (options.plant !== undefined) checkOutput(options.plant);
  await (options.csv === undefined ? serve(scenario, options) : record(scenario, options.csv, options));
}

exitWithParent();
try {
  await run(JSON.parse(process.argv[2] ?? '{}') as SimulateOptions);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = EXIT_BAD_INPUT;
}
