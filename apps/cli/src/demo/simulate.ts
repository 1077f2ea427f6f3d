import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { SimulateOptions } from '@torquetwin/contracts/simulator.js';

const SIMULATE = new URL('../../../simulator/src/simulate.js', import.meta.url);
const STOP_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM'];

/** Runs `simulate` in the simulator's own process, which shares no code with the twin. Gives the exit code. */
export async function runSimulator(options: SimulateOptions): Promise<number> {
  const child = fork(SIMULATE, [JSON.stringify(options)], { execArgv: [] });
  for (const signal of STOP_SIGNALS) process.on(signal, () => child.kill(signal));
  const [code, signal] = (await once(child, 'exit')) as [number, null] | [null, NodeJS.Signals];
  if (signal === null) return code;
  if (options.csv === undefined && STOP_SIGNALS.includes(signal)) return 0;
  console.error(`The simulator was ended by ${signal}${options.csv ? ', so the recording is incomplete' : ''}.`);
  return 1;
}
