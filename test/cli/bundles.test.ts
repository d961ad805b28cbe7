import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lognb } from '../support/command.js';
import { folderWith, projectRoot } from '../support/files.js';
import { smallLog } from './small-log.js';

const cwd = folderWith({ 'access.log': smallLog });
const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

/** The built package, away from where it was built. */
function moved() {
  const folder = folderWith({});
  for (const name of ['dist', 'package.json']) cpSync(join(projectRoot, name), join(folder, name), { recursive: true });
  symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

test.each(['lognb', 'vega', 'vega-lite'])('V8 accepts the code cache of %s', (name) => {
  const loader = JSON.stringify(join(projectRoot, 'dist/cli/load-bundle.cjs'));
  const code = `const { load, loaded } = require(${loader}); load('${name}'); loaded.get('${name}').script.cachedDataRejected`;
  expect(node('-p', code).stdout).toBe('false\n');
});

test("a moved copy keeps lognb's own code out of errors", () => {
  const { stderr } = node(join(moved(), 'dist/cli/main.js'), 'access.log', '-e', `logs.select('hots')`);
  expect(stderr).toContain('at -e:1:6');
  expect(stderr).not.toContain('bundle');
});

test('without code caches, and on a Node that cannot require an ES module, the output is the same', () => {
  const folder = moved();
  const caches = readdirSync(join(folder, 'dist/bundle')).filter((name) => name.endsWith('.cache'));
  expect(caches.length).toBeGreaterThan(0);
  for (const name of caches) rmSync(join(folder, 'dist/bundle', name));
  const chart = `await logs.top('url').chart('bar').save('urls.png'); frame([{ wide: '日本語' }])`;
  const args = ['*.log', '--encoding', 'gbk', '-e', chart, '-e', `logs.select({ b: F.browser('agent') })`];
  const { stdout, status } = node('--no-experimental-require-module', join(folder, 'dist/cli/main.js'), ...args);
  expect({ stdout, status }).toEqual({ stdout: lognb(args, { cwd }).stdout, status: 0 });
  expect(stdout).toContain('日本語');
});

test
  .runIf(process.platform === 'linux')
  .each([
    [['run', join(projectRoot, 'notebooks/not-found.lognb'), 'access.log', '--out', '/proc/none/out']],
    [['access.log', '-e', `await logs.save('/proc/none/rows.csv')`]],
  ])('a folder that cannot be made is an error, not a wait: %j', (args) => {
  expect(lognb(args, { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining('/proc/none') });
});

test('every package that a bundle leaves out can be required on such a Node', () => {
  const folder = join(projectRoot, 'dist/bundle');
  const bundles = readdirSync(folder).filter((name) => name.endsWith('.bundle'));
  const text = bundles.map((name) => readFileSync(join(folder, name), 'utf8').replace(/\\?\n/g, '')).join('');
  const names = new Set([...text.matchAll(/\brequire\d*\("([^".#][^"]*)"\)/g)].map(([, name]) => name));
  expect(names).toContain('xz-decompress');
  const code = `${JSON.stringify([...names])}.forEach(require('node:module').createRequire(${JSON.stringify(folder)}))`;
  expect(node('--no-experimental-require-module', '-e', code)).toMatchObject({ status: 0, stderr: '' });
});
