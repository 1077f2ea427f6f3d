import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { expect, it } from 'vitest';
import { choosePort } from './demo-port.js';

it('gives way when the usual port is taken, but not when that port was asked for', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  await once(other, 'listening');
  const { port } = other.address() as AddressInfo;
  expect(await choosePort(undefined, port)).toBe(0);
  await expect(choosePort(port)).rejects.toThrow(`port ${port}: it is in use. Give --port`);
  await once(other.close(), 'close');
  expect(await choosePort(undefined, port)).toBe(port);
});
