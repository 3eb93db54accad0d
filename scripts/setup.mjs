// Installs and builds whatever is missing or stale. Plain JavaScript: it runs before anything is installed.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

const NODE_APPS = ['apps/cli', 'apps/server', 'apps/simulator'];
const SOURCES = [...NODE_APPS, 'libs', 'migrations', 'scripts', 'tsconfig.json', 'package-lock.json'];
const CONSOLE_SOURCES = ['apps/console', 'schemas/openapi.json', 'package-lock.json'];

const filesUnder = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];

function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.filter(existsSync).flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function whenStale(stamp, inputs, work) {
  const wanted = fingerprint(inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  work();
  writeFileSync(stamp, wanted);
}

function isInstalled() {
  const packagesIn = (lock) => (existsSync(lock) ? JSON.parse(readFileSync(lock, 'utf8')).packages : {});
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
}

// Progress goes to standard error, so that standard output is the command's own.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

let isApiTyped = false;
function typeTheApi() {
  run('npx --no-install openapi-typescript schemas/openapi.json -o dist/openapi.d.ts --default-non-nullable=false');
  isApiTyped = true;
}

// `npm install` runs this itself, as the `prepare` script, before it has noted what it installed.
if (process.env.npm_lifecycle_event !== 'prepare' && !isInstalled()) {
  console.error('Installing dependencies…');
  run('npm ci --include=dev --ignore-scripts');
}

if (process.argv.includes('--force')) rmSync('dist/.built', { force: true });

whenStale('dist/.built', SOURCES, () => {
  console.error('Building…');
  rmSync('dist', { recursive: true, force: true });
  typeTheApi();
  run('npx --no-install tsc');
  chmodSync('dist/apps/cli/src/main.js', 0o755);
});

whenStale('dist/.console-built', CONSOLE_SOURCES, () => {
  console.error('Building the console…');
  if (!isApiTyped) typeTheApi();
  run('npx --no-install vite build apps/console');
});
