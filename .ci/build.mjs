// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work in a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const inRoot = (...parts) => join(root, ...parts);
const stamp = inRoot('node_modules/.cache/lognb/built');

function run(command, args, options) {
  // Standard output belongs to the program that runs next.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function install() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(inRoot('package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(inRoot('node_modules', name)))) return;
  console.error('Installing packages...');
  // A global install from git runs this script with its own flags in the environment.
  const flags = ['--include=dev', '--ignore-scripts', '--global=false', '--dry-run=false', `--prefix=${root}`];
  run('npm', ['ci', ...flags], { shell: process.platform === 'win32' });
}

/** Cached logs are tied to this, so that nobody has to remember to raise a number. */
function readerVersion(sources) {
  const reader = sources.filter((name) => /^src.(ingest|plan)\b/.test(name)).sort();
  return reader.reduce((hash, name) => hash.update(readFileSync(inRoot(name))), createHash('sha256')).digest('hex');
}

async function build() {
  const sources = readdirSync(inRoot('src'), { recursive: true })
    .map((name) => join('src', name))
    .filter((name) => statSync(inRoot(name)).isFile());
  const state = [...sources, 'tsconfig.json'].map((name) => `${name} ${statSync(inRoot(name)).mtimeMs}`).join('\n');
  const main = inRoot('dist/cli/main.js');
  if (existsSync(main) && existsSync(stamp) && readFileSync(stamp, 'utf8') === state) return;

  console.error('Building...');
  if (!existsSync(main)) rmSync(inRoot('node_modules/.cache/lognb'), { recursive: true, force: true });
  // Types are checked by `npm run typecheck`; a first start should not wait for that.
  run(process.execPath, [inRoot('node_modules/typescript/bin/tsc'), '--noCheck']);
  const modified = (name) => statSync(inRoot(name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const isWasm = (name) => name.startsWith(join('src/ingest/wasm/'));
  if (sources.some((name) => isWasm(name) && modified(name) > modified('dist/ingest/scanner.wasm'))) {
    run(process.execPath, [
      inRoot('node_modules/assemblyscript/bin/asc.js'),
      '--config',
      'src/ingest/wasm/asconfig.json',
    ]);
  }
  for (const name of sources.filter((source) => !/\.[cm]?ts$/.test(source) && !isWasm(source))) {
    cpSync(inRoot(name), inRoot(name.replace(/^src/, 'dist')));
  }
  writeFileSync(inRoot('dist/ingest/reader-version'), readerVersion(sources));
  await (await import('./bundle.mjs')).bundle(root);
  (await import('./trial-run.mjs')).fillCodeCaches(root);
  chmodSync(main, 0o755);
  writeFileSync(stamp, state);
}

install();
await build();
