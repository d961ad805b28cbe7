import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { lognb } from '../support/command.js';
import { folderWith, projectRoot } from '../support/files.js';
import { started } from './running.js';
import { jsonLines, smallLog } from './small-log.js';

const cwd = folderWith({ 'access.log': smallLog, 'odd\x1b[2J.log': `${smallLog}cut`, 'empty.log': '', 'n.lognb': '1' });

describe('the command line', () => {
  test('puts results on standard output, and one line about the load on standard error', () => {
    expect(lognb(['access.log', '-e', 'logs.count()'], { cwd })).toMatchObject({
      status: 0,
      stdout: '5\n',
      stderr:
        'Read access.log (combined): 5 rows, 2025-02-03 10:00:00 to 2025-02-03 10:00:04 (+01:00), 0 lines rejected.\n',
    });
    expect(lognb(['odd*', '--tz', 'Asia/Tokyo', '-e', ''], { cwd }).stderr).toMatch(
      /^Read odd\\x1b\[2J.log .* 18:00:04 \(Asia\/Tokyo\), 1 line rejected \(see rejects\).\n$/,
    );
  });

  test('says so when logs is the sample', () => {
    expect(lognb(['-e', '1']).stderr).toMatch(/^Read the synthetic sample .*\nnote: no log was given/);
  });

  test('reads a log from standard input', () => {
    expect(lognb(['-', '-e', 'logs.count()'], { input: smallLog }).stdout).toBe('5\n');
  });

  test('runs several -e in turn, until one fails', () => {
    const run = lognb(['access.log', '-e', 'const a = 2', '-e', 'a', '-e', ' b', '-e', '3'], { cwd });
    expect(run).toMatchObject({ status: 1, stdout: '2\n', stderr: expect.stringContaining('at -e:1:2') });
  });

  test('prints its version and its help', () => {
    const { version } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
    expect(lognb(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(lognb(['run', '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/--keep-going[^]*--tz/),
    });
  });

  test.each([
    [['--formt', 'x'], 2, "unknown option '--formt' (did you mean --format?)"],
    [['--output', 'xml'], 2, 'table, json, csv, markdown'],
    [['--tz', 'Mars'], 2, "unknown time zone 'Mars'"],
    [['--memory', 'lots', '-e', '1'], 2, "'lots' is not an amount of memory"],
    [['--out', 'x'], 2, '--out belongs to lognb run'],
    [['n.lognb'], 2, 'use lognb run n.lognb'],
    [['run'], 2, "missing required argument 'NOTEBOOK'"],
    [['run', 'n.lognb', '-e', '1'], 2, '-e cannot be used with lognb run'],
    [['run', 'n.lognb', '--param', 'top'], 2, '--param takes NAME=VALUE'],
    [['run', 'n.lognb', '--report', 'r.pdf'], 2, '.html or .md'],
    [['cache', 'empty'], 2, 'lognb cache clear'],
    [['run', 'absent.lognb'], 1, 'cannot read the notebook absent.lognb'],
    [['run', 'n.lognb', '--out', 'access.log'], 1, 'cannot make the folder access.log'],
    [['absent.log', '-e', '1'], 1, 'absent.log does not exist'],
    [['empty.log'], 1, 'empty.log'],
  ])('refuses %j in one line', (args, status, message) => {
    const run = lognb(args, { cwd });
    expect(run).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/^error: .*\n$/) });
    expect(run.stderr).toContain(message);
  });

  test('ends quietly when its reader has had enough', async () => {
    const code = 'sql`select * from range(100000000)`';
    const { child, prints, status, seen } = started(['access.log', '--output', 'csv', '-e', code], cwd);
    await prints('stdout', '\n1\n');
    child.stdout.destroy();
    expect(await status).toBe(0);
    expect(seen.stderr).toMatch(/^Read .*\n$/);
  });

  const endless = 'sql`select sum(hash(range)) from range(1000000000000)`';

  test.each([0, 500])('exits with 130 when a query is interrupted after %d ms', async (delay) => {
    const code = `console.log('go'); ${endless}`;
    const { child, prints, status } = started(['access.log', '-e', code], cwd);
    await prints('stdout', 'go');
    await setTimeout(delay);
    child.kill('SIGINT');
    expect(await status).toBe(130);
  });

  test('does not wait for a query when a cell exits', async () => {
    const code = `setTimeout(() => process.exit(7), 1000); ${endless}`;
    expect(await started(['access.log', '-e', code], cwd).status).toBe(7);
  });

  test('shows and clears the cache, and --no-cache keeps none', () => {
    const options = { cwd, env: { LOGNB_CACHE_DIR: folderWith() } };
    expect(lognb(['access.log', '--no-cache', '-e', 'logs.count()'], options).stdout).toBe('5\n');
    expect(readdirSync(options.env.LOGNB_CACHE_DIR)).toEqual([]);
    lognb(['access.log', '-e', '1'], options);
    expect(jsonLines(lognb(['cache', '--output', 'json'], options).stdout)).toMatchObject([
      [{ file: expect.stringMatching(/access.log$/) }],
    ]);
    expect(lognb(['cache', 'clear'], options).status).toBe(0);
    expect(lognb(['cache'], options).stdout).toContain('holds 0 logs');
  });

  test("keeps an engine's token out of errors and reports", () => {
    const address = 'sc://127.0.0.1:1/;token=hush-hush';
    expect(lognb([`--engin=${address}`]).stderr).toContain("unknown option '--engin=sc://127.0.0.1:1/;***'");
    const folder = folderWith({
      'access.log': smallLog,
      'n.lognb': `// %%\nthrow new Error('${address} ' + process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN)`,
    });
    const env = { SPARK_CONNECT_AUTHENTICATE_TOKEN: 'hush-too' };
    const { stderr } = lognb(['run', 'n.lognb', 'access.log', '--report', 'r.html'], { cwd: folder, env });
    for (const text of [stderr, readFileSync(join(folder, 'r.html'), 'utf8')]) {
      expect(text).toContain('Error: sc://127.0.0.1:1/;*** ***');
      expect(text).not.toContain('hush');
    }
  });
});

test('a fraction is written as it was logged, and a computed one to 12 digits', () => {
  const cwd = folderWith({ 'a.jsonl': '{"start":1738576800.123456,"n":1}\n{"start":null,"n":2}\n' });
  const cell = `logs.filter(r => r.n > 0).select({ at: col('start'), third: col('start').div(3) })`;
  const { stdout } = lognb(['a.jsonl', '--output', 'json', '-e', cell, '-e', `await ${cell}.save('a.csv')`], { cwd });
  expect(stdout.split('\n')[0]).toBe('[{"at":1738576800.123456,"third":579525600.041},{"at":null,"third":null}]');
  expect(readFileSync(join(cwd, 'a.csv'), 'utf8')).toBe('at,third\n1738576800.123456,579525600.041\n,\n');
});
