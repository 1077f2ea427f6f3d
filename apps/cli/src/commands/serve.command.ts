import { Option, type Command } from 'commander';
import type { Level } from 'pino';

export function register(program: Command): void {
  program
    .command('serve')
    .description('watch the drives of a plant file, or the daemons of its fleet, and serve the dashboard and the API')
    .requiredOption('--config <file>', 'the plant file')
    .addOption(
      new Option('--log-level <level>', 'least level that is logged')
        .choices(['debug', 'info', 'warn', 'error'])
        .default('info'),
    )
    .action(async ({ config, logLevel }: { config: string; logLevel: Level }) => {
      const { loadPlant } = await import('@torquetwin/sources/plant-file.js');
      const loaded = loadPlant(config);
      const { serve } = await import('../serve.js');
      await serve(loaded, logLevel);
    });
}
