#!/usr/bin/env node
import { readdirSync, readFileSync } from 'node:fs';
import { InputError } from '@torquetwin/contracts/input-error.js';
import { Command, CommanderError } from 'commander';

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

/** Each `commands/NAME.command.ts` declares one command, and imports what it runs only in its action. */
interface CommandFile {
  register(program: Command): void;
}

async function buildProgram(): Promise<Command> {
  const manifest = readFileSync(new URL('../../../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  const program = new Command('torquetwin').description(description).version(version).exitOverride();
  program.showHelpAfterError('Add --help to see the options.');
  const folder = new URL('./commands/', import.meta.url);
  for (const file of readdirSync(folder).sort()) {
    if (file.endsWith('.command.js')) ((await import(new URL(file, folder).href)) as CommandFile).register(program);
  }
  return program;
}

async function report(error: unknown): Promise<number> {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  // The catalogue is loaded late, so that a command that needs none starts sooner.
  const { Refusal } = await import('@torquetwin/messages/refusal.js');
  if (error instanceof InputError || (error instanceof Refusal && error.reason !== 'unavailable')) {
    console.error(error.message);
    return EXIT_BAD_INPUT;
  }
  // An error with a code comes from the system (a full disk, a port in use), and its stack would not help.
  console.error(error instanceof Error && 'code' in error ? error.message : error);
  return EXIT_FAILURE;
}

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await (await buildProgram()).parseAsync();
} catch (error) {
  process.exitCode = await report(error);
}
