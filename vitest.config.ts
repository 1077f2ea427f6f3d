import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@torquetwin\/daemon\/(.+)\.js$/, replacement: `${root}apps/daemon/src/$1.ts` },
      { find: /^@torquetwin\/([a-z]+)\/(.+)\.js$/, replacement: `${root}libs/$1/src/$2.ts` },
    ],
  },
  test: {
    include: ['{apps,libs,test}/**/*.test.{ts,tsx}'],
    // Limits for a hung test, not measures of speed: many tests start real programs on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 50 } },
    maxWorkers: 2,
  },
});
