// Installs and builds whatever is out of date, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`torquetwin needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

function filesUnder(path) {
  if (!statSync(path).isDirectory()) return /\.(test|fixture)\.tsx?$/.test(path) ? [] : [path];
  return readdirSync(path)
    .filter((name) => name !== 'node_modules')
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function digestOf(inputs) {
  // A native module is built for one ABI.
  const hash = createHash('sha256').update(process.versions.modules);
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/** Runs npm unless the stamp shows that it has already run on the same inputs. */
function ensure({ doing, inputs, stamp, clear, npmArguments }) {
  const digest = digestOf(inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(doing);
  if (clear) rmSync(clear, { recursive: true, force: true });
  const { status } = spawnSync(`npm ${npmArguments}`, {
    shell: true,
    stdio: ['ignore', process.stderr, process.stderr],
    env: { ...process.env, SCARF_ANALYTICS: 'false', JOBS: process.env.JOBS ?? 'max' },
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, digest);
}

const install = {
  doing: 'Installing the dependencies. Where SQLite has to be compiled, this takes about two minutes, once.',
  inputs: ['package-lock.json'],
  stamp: 'node_modules/.installed-from',
  npmArguments: 'ci --include=dev --no-audit --no-fund --loglevel=error',
};
const build = {
  doing: 'Building.',
  inputs: ['apps', 'libs', 'package-lock.json', 'nest-cli.json', 'tsconfig.json', 'tsconfig.build.json'],
  stamp: 'dist/.built-from',
  clear: 'dist',
  npmArguments: 'run --silent build',
};

// npm runs `prepare` after it has installed, and before it packs a checkout or a git URL.
const isPrepare = process.env.npm_lifecycle_event === 'prepare';
if (!isPrepare || !existsSync('node_modules/.bin/nest')) ensure(install);
else if (process.env.npm_command === 'ci') writeFileSync(install.stamp, digestOf(install.inputs));
if (!process.argv.includes('--no-build')) ensure(build);
