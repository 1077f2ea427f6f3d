import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of the plant file, for editors')
    .action(async () => {
      const { plantSchemaText } = await import('../commissioning/plant-schema.js');
      process.stdout.write(plantSchemaText());
    });
}
