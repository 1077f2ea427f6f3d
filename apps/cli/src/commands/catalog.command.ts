import type { Command } from 'commander';

interface Options {
  kind?: string;
  maker?: string;
  series?: string;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('catalog')
    .description("list the makers' joints and limiters, or show one model's ratings")
    .argument('[model...]', 'such as S450 or SRA 450')
    .option('--kind <kind>', 'list only the kind joint, or limiter')
    .option('--maker <name>', "list only this maker's models")
    .option('--series <name>', 'list only this series')
    .option('--json', 'print the result as JSON')
    .action(async (words: string[], { json, ...filter }: Options) => {
      const { findEntry, listEntries, noSuchModel } = await import('@torquetwin/catalog/entries.js');
      const { describeEntries, describeEntry } = await import('../catalog/catalog-text.js');
      const { Refusal } = await import('@torquetwin/messages/refusal.js');
      if (words.length === 0) {
        const items = listEntries(filter);
        console.log(json ? JSON.stringify({ items, next: null }, null, 2) : describeEntries(items));
        return;
      }
      const entry = findEntry(words.join(' '));
      if (!entry) throw new Refusal('not-found', noSuchModel(words.join(' ')));
      console.log(json ? JSON.stringify(entry, null, 2) : describeEntry(entry));
    });
}
