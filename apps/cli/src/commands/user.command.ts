import type { Command } from 'commander';

interface Options {
  config: string;
  role: string;
  json?: boolean;
}

const ROLE = ['--role <role>', 'viewer, operator, engineer or admin'] as const;

export function register(program: Command): void {
  const user = program.command('user').description('manage the people who sign in; works while the daemon runs');
  const command = (usage: string, description: string): Command =>
    user.command(usage).description(description).requiredOption('--config <file>', 'the plant file');

  command('add <name>', 'add a user; the password comes from a hidden prompt, or from stdin')
    .requiredOption(...ROLE)
    .action(async (name: string, { config, role }: Options) => {
      const { checkNameAndRole, withAccounts } = await import('../accounts/account-commands.js');
      const { readNewPassword } = await import('../accounts/password-prompt.js');
      const account = checkNameAndRole(name, role);
      await withAccounts(config, async (book) => {
        book.checkNameIsFree(account.name);
        await book.addUser({ ...account, password: await readNewPassword() }, null);
      });
      console.error(`Added user ${account.name} as ${account.role}.`);
    });

  command('list', 'list the users')
    .option('--json', 'print JSON')
    .action(async ({ config, json }: Options) => {
      const { printAccounts, withAccounts } = await import('../accounts/account-commands.js');
      printAccounts(await withAccounts(config, (book) => book.list('user')), json);
    });

  command('password <name>', 'set a new password, and sign the user out').action(
    async (name: string, { config }: Options) => {
      const { withAccounts } = await import('../accounts/account-commands.js');
      const { readNewPassword } = await import('../accounts/password-prompt.js');
      await withAccounts(config, async (book) => {
        book.get('user', name);
        await book.changeUser(name, { password: await readNewPassword() }, null);
      });
      console.error(`Changed the password of ${name}.`);
    },
  );

  command('role <name>', 'give a user another role, and sign them out')
    .requiredOption(...ROLE)
    .action(async (name: string, { config, role }: Options) => {
      const { checkNameAndRole, withAccounts } = await import('../accounts/account-commands.js');
      const change = checkNameAndRole(name, role);
      await withAccounts(config, (book) => book.changeUser(name, { role: change.role }, null));
      console.error(`${name} now has the role ${role}.`);
    });

  command('remove <name>', 'remove a user; what they did stays in the history').action(
    async (name: string, { config }: Options) => {
      const { withAccounts } = await import('../accounts/account-commands.js');
      await withAccounts(config, (book) => book.remove('user', name, null));
      console.error(`Removed user ${name}.`);
    },
  );
}
