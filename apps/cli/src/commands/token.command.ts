import type { Command } from 'commander';

interface Options {
  config: string;
  role: string;
  json?: boolean;
}

export function register(program: Command): void {
  const token = program.command('token').description('manage the API tokens of programs; works while the daemon runs');
  const command = (usage: string, description: string): Command =>
    token.command(usage).description(description).requiredOption('--config <file>', 'the plant file');

  command('add <name>', 'make a token and print it; it cannot be shown again')
    .requiredOption('--role <role>', 'viewer, operator, engineer or admin')
    .action(async (name: string, { config, role }: Options) => {
      const { checkNameAndRole, withAccounts } = await import('../accounts/account-commands.js');
      const account = checkNameAndRole(name, role);
      console.log((await withAccounts(config, (book) => book.addToken(account, null))).token);
    });

  command('list', 'list the names and roles of the tokens')
    .option('--json', 'print JSON')
    .action(async ({ config, json }: Options) => {
      const { printAccounts, withAccounts } = await import('../accounts/account-commands.js');
      printAccounts(await withAccounts(config, (book) => book.list('token')), json);
    });

  command('revoke <name>', 'revoke a token, and close the sockets that use it')
    .alias('remove')
    .action(async (name: string, { config }: Options) => {
      const { withAccounts } = await import('../accounts/account-commands.js');
      await withAccounts(config, (book) => book.remove('token', name, null));
      console.error(`Revoked token ${name}.`);
    });
}
