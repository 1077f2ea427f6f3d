// Runs the demo, and builds it again at each change: the server restarts, and the page needs a reload.
// It builds into its own folder, so that tests can run beside it. Arguments go to `demo`.
import { spawn } from 'node:child_process';
import { build } from 'vite';

const page = await build({
  root: 'apps/dashboard',
  logLevel: 'warn',
  build: { outDir: '../../dist-dev/dashboard', sourcemap: true, watch: {} },
});
const nest = 'node_modules/@nestjs/cli/bin/nest.js';
const args = 'start --watch --preserveWatchOutput --no-shell --path tsconfig.dev.json -- demo --no-history'.split(' ');
const server = spawn(process.execPath, [nest, ...args, ...process.argv.slice(2)], { stdio: 'inherit' });
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill(signal));
server.on('exit', (code) => {
  process.exitCode = code ?? 0;
  void page.close();
});
