import { once } from 'node:events';
import { createServer } from 'node:net';
import { InputError } from '@torquetwin/contracts/input-error.js';

export const DEMO_HOST = '127.0.0.1';
const DEFAULT_PORT = 8080;

/** The port that was asked for, which must be free. With none, the usual one, or 0 (any) if that is taken. */
export async function choosePort(asked: number | undefined, usual = DEFAULT_PORT): Promise<number> {
  const port = asked ?? usual;
  const probe = createServer();
  try {
    await once(probe.listen(port, DEMO_HOST), 'listening');
  } catch (error) {
    if (asked === undefined) return 0;
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'it is in use' : message;
    throw new InputError(`Cannot listen on port ${port}: ${cause}. Give --port another one, or leave the option out.`);
  }
  await once(probe.close(), 'close');
  return port;
}
