import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { scratchFolder } from './support/programs.js';

const inCheckout = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));

it('fails the lint for a circle of type imports between two libraries', () => {
  const cwd = scratchFolder();
  for (const file of ['.oxlintrc.json', 'tsconfig.json']) cpSync(inCheckout(file), join(cwd, file));
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  };
  const lint = () => spawnSync(inCheckout('node_modules/.bin/oxlint'), { cwd, encoding: 'utf8' });
  write('libs/twin/src/a.ts', "import type { B } from '@torquetwin/plant/b.js';\nexport type A = B[];\n");
  write('libs/plant/src/b.ts', 'export type B = number;\n');
  expect(lint().status).toBe(0);
  write('libs/plant/src/b.ts', "import type { A } from '@torquetwin/twin/a.js';\nexport type B = { a: A };\n");
  expect(lint()).toMatchObject({ status: 1, stdout: expect.stringContaining('no-cycle') });
});
