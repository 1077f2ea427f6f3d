import type { Command } from 'commander';
import type { ImportFlags } from '../recordings/import.js';
import { addReadingFlags } from '../recordings/reading-flags.js';

export function register(program: Command): void {
  const command = program
    .command('import')
    .description("add a recording to a drive's history; works while the daemon runs, and counts nothing twice")
    .argument('<file>', 'CSV or other text, .gz, .xlsx or .lvm')
    .requiredOption('--config <file>', 'the plant file')
    .option('--drive <id>', 'the drive, if the file has several')
    .option('--json', 'print JSON');
  addReadingFlags(command).action(async (file: string, flags: ImportFlags) => {
    const { importFile } = await import('../recordings/import.js');
    await importFile(file, flags);
  });
}
