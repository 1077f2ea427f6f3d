import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('init')
    .description('write a commented plant file to start from, and its JSON Schema')
    .argument('[file]', 'the file to write', 'plant.yaml')
    .option('--config <file>', 'the same, spelt as the other commands take it')
    .action(async (file: string, { config }: { config?: string }) => {
      const { writeStarterPlant } = await import('../commissioning/init.js');
      console.log(writeStarterPlant(config ?? file));
    });
}
