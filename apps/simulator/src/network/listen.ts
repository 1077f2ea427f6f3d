import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { InputError } from '@torquetwin/contracts/input-error.js';
import { HOST } from './addresses.js';

/** Gives the port, which for 0 is one that the system chose. */
export async function listen(server: Server, port: number): Promise<number> {
  await once(server.listen(port, HOST), 'listening').catch((error: unknown) => {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'it is in use' : message;
    throw new InputError(`Cannot listen on port ${port}: ${cause}. Give another port, or leave its option out.`);
  });
  return (server.address() as AddressInfo).port;
}
