import type { SimulateOptions } from '@torquetwin/contracts/simulator.js';
import { parseQuantity, QuantityError } from '@torquetwin/mechanics/units.js';
import { InvalidArgumentError, type Command } from 'commander';
import { parsePort } from '../demo/port-option.js';

function parseSeed(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, such as 7.');
}

function parseDuration(text: string): number {
  try {
    const seconds = parseQuantity(text, 'time');
    if (seconds > 0) return seconds;
  } catch (error) {
    if (!(error instanceof QuantityError)) throw error;
  }
  throw new InvalidArgumentError('Give a time with its unit, such as 90s or 5min.');
}

function parseFile(text: string): string {
  if (text.trim()) return text;
  throw new InvalidArgumentError('Name a file, or - for the standard output.');
}

export function register(program: Command): void {
  program
    .command('simulate')
    .description('run a simulated mill alone, over Modbus and MQTT or into a CSV file')
    .argument('[scenario]', "a name from --list, or a YAML file (default: the demo's mill)")
    .option('--list', 'list the scenarios that come with torquetwin')
    .option(
      '--plant <file>',
      'write the plant file for serve or analyze (default: print it, except with --csv)',
      parseFile,
    )
    .option('--csv <file>', 'write a recording at once, and serve nothing; - for the standard output', parseFile)
    .option('--seed <N>', "in place of the scenario's", parseSeed)
    .option(
      '--duration <time>',
      "such as 5min (default: the scenario's for --csv, or else until Ctrl+C)",
      parseDuration,
    )
    .option('--modbus-port <N>', "the PLC's port (default: a free one)", parsePort)
    .option('--mqtt-port <N>', "the broker's port (default: a free one)", parsePort)
    .option('--dashboard-port <N>', 'the port that the plant file gives the dashboard (default: 8080)', parsePort)
    .action(async (scenario: string | undefined, { duration, ...flags }: SimulateOptions & { duration?: number }) => {
      const { runSimulator } = await import('../demo/simulate.js');
      process.exitCode = await runSimulator({ ...flags, scenario, durationSeconds: duration });
    });
}
