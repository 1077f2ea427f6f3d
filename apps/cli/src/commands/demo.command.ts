import { InvalidArgumentError, type Command } from 'commander';
import type { DemoOptions } from '../demo/demo.js';
import { parsePort } from '../demo/port-option.js';

function parseFolder(text: string): string {
  if (text.trim()) return text;
  throw new InvalidArgumentError('Name a folder.');
}

export function register(program: Command): void {
  program
    .command('demo')
    .description('watch a simulated mill: no plant file, PLC or broker is needed')
    .option('--port <N>', "the dashboard's port (default: 8080, or a free one if that is taken)", parsePort)
    .option('--data-dir <DIR>', 'keep the data in this folder (default: a temporary one, removed at exit)', parseFolder)
    .option('--no-history', 'start with no simulated weeks of history, which is quicker')
    .action(async (options: DemoOptions) => {
      const { runDemo } = await import('../demo/demo.js');
      await runDemo(options);
    });
}
