import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { referencePage } from '../../.ci/reference-page.mjs';
import { reference } from '../../src/frame/reference/index.js';
import { lognb } from '../support/command.js';
import { fileWith, folderWith, projectRoot } from '../support/files.js';
import { onSpark, openSession } from '../support/session.js';
import { smallLog } from '../support/small-log.js';

const page = readFileSync(join(projectRoot, 'docs/api.md'), 'utf8');
const notebookOf = (cells) => fileWith(cells.map((cell) => `// %%\n${cell}\n`).join(''), 'cells.lognb');

describe.skipIf(onSpark)('the reference', () => {
  const examples = notebookOf(reference.map(({ example }) => example));

  test('has an entry for every helper, verb and function', async () => {
    const { session, shown, notices, ...helpers } = await openSession([smallLog()]);
    void [session, shown, notices];
    const internal = ['constructor', 'call', 'session', 'knownSchema', 'table', 'plan', 'derive'];
    const methods = [helpers.logs, helpers.col('a')].flatMap((of) =>
      Object.getOwnPropertyNames(Object.getPrototypeOf(of)),
    );
    const names = [...Object.keys(helpers), ...Object.keys(helpers.F).map((name) => `F.${name}`), ...methods];
    const listed = [...internal, ...reference.map(({ name }) => name)];
    expect(names.filter((name) => !listed.includes(name))).toEqual([]);
  });

  test('is what docs/api.md shows (npm run reference writes it)', () => {
    expect(page).toBe(referencePage(page, reference));
  });

  test('has examples that run', () => {
    const { stderr, status } = lognb(['run', examples, '--keep-going'], { cwd: folderWith() });
    expect(stderr).not.toMatch(/^error/im);
    expect(status).toBe(0);
  });

  test('has examples that type-check', () => {
    expect(lognb(['check', examples]).stderr).toContain('no errors');
  });

  test('has a script that runs, and then ends by itself', () => {
    const folder = folderWith({ 'access.log': readFileSync(smallLog()), 'node_modules/.keep': '' });
    symlinkSync(projectRoot, join(folder, 'node_modules/lognb'), 'junction');
    writeFileSync(join(folder, 'script.mjs'), /```js\n([^]*?)```/.exec(page)[1]);
    const { stdout, status } = spawnSync(process.execPath, ['script.mjs'], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect(stdout).toMatch(/^\/a +1$/m);
    expect(readFileSync(join(folder, 'statuses.svg'), 'utf8')).toContain('<svg');
    expect(status).toBe(0);
  });
});

test.skipIf(onSpark)('frames are typed by their columns', () => {
  const wrong = [
    `logs.top('statsu')`,
    `logs.filter(col('statsu').eq(404))`,
    `logs.filter({ statsu: 404 })`,
    `logs.filter({ status: 'x' })`,
    `logs.filter(r => r.statsu === 404)`,
    `logs.sort(desc('statsu'))`,
    `logs.groupBy({ hour: F.hour('tmie') })`,
    `logs.groupBy('host').agg({ bytes: F.sum('szie') })`,
    `logs.top('host').select('url')`,
    `logs.drop('url').select('url')`,
    `logs.rename('url', 'target').select('url')`,
    `logs.map(r => [r.status, 1]).select('status')`,
    `(await logs.agg({ last: F.max('time') }).first()).last.toFixed()`,
    `(await logs.withColumn('n', r => r.size).first()).n.trim()`,
  ];
  const { stderr } = lognb(['check', notebookOf(wrong)]);
  expect(wrong.filter((_, index) => !stderr.includes(`cells.lognb:${index * 2 + 2}:`))).toEqual([]);
});
