import { buffer } from 'node:stream/consumers';
import prompt from '@inquirer/password';
import { passwordSchema } from '@torquetwin/contracts/account.js';
import { InputError } from '@torquetwin/contracts/input-error.js';
import { messageOfIssue } from '@torquetwin/messages/issue.js';
import { english } from '@torquetwin/messages/message.js';

/** From a hidden prompt, or from stdin when that is not a terminal. Never from an argument, which `ps` shows. */
export async function readNewPassword(): Promise<string> {
  return process.stdin.isTTY ? askTwice() : passwordOfInput(await buffer(process.stdin));
}

export function passwordOfInput(input: Buffer): string {
  // Windows PowerShell writes files in UTF-16, with a byte-order mark.
  const encoding = input[0] === 0xff && input[1] === 0xfe ? 'utf-16le' : 'utf-8';
  const password = new TextDecoder(encoding).decode(input).replace(/[\r\n]\s*$/, '');
  if (password === '') throw new InputError('No password came on stdin. Pipe one in, or run this in a terminal.');
  // What cannot be typed at the sign-in page would make an account that no one can use.
  if (/[\p{Cc}\uFFFD]/u.test(password)) throw new InputError('password: give one line of UTF-8 text.');
  // `echo word | ...` in cmd.exe adds one, and no one would know to type it.
  if (password !== password.trim()) throw new InputError('password: it starts or ends with a space. Remove that.');
  const fault = faultOf(password);
  if (fault !== undefined) throw new InputError(`password: ${fault}.`);
  return password;
}

function faultOf(password: string): string | undefined {
  const issue = passwordSchema.safeParse(password).error?.issues[0];
  return issue && english(messageOfIssue(issue));
}

async function askTwice(): Promise<string> {
  const terminal = { output: process.stderr };
  try {
    const password = await prompt({ message: 'Password', validate: (typed) => faultOf(typed) ?? true }, terminal);
    if ((await prompt({ message: 'Password again' }, terminal)) === password) return password;
  } catch (error) {
    if (!(error instanceof Error) || error.name !== 'ExitPromptError') throw error;
    throw new InputError('Cancelled. Nothing was changed.');
  }
  throw new InputError('The two passwords differ. Nothing was changed.');
}
