import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { started } from '../cli/running.js';
import { jsonLines, notebookOf, smallLog } from '../cli/small-log.js';
import { lognb } from '../support/command.js';
import { folderWith, projectRoot } from '../support/files.js';

function run(notebook: string, ...args: string[]) {
  const cwd = folderWith({ 'access.log': smallLog, 'n.lognb': notebook });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  return { ...lognb(['run', 'n.lognb', 'access.log', ...args], { cwd, env: { COLUMNS: '20' } }), cwd, read };
}

const story = "// %% [markdown]\n// Some *prose*.\n\n// %% Top\nlogs.top('url', 1)\n// %%\ndisplay(1); 2\n";

describe('lognb run', () => {
  test('prints prose, titles and results for people, and only values for programs', () => {
    expect(run(story).stdout).toBe('Some prose.\n\nTop ────────────────\nurl  count\n───  ─────\n/a       3\n\n1\n2\n');
    expect(jsonLines(run(story, '--output', 'json').stdout)).toEqual([[{ url: '/a', count: 3 }], 1, 2]);
    expect(run(story, '--output', 'markdown').stdout).toMatch(/^Some \*prose\*\.\n\n## Top\n\n\| url/);
  });

  test('stops at the first failure, and still writes the report so far', () => {
    const { stdout, stderr, status, read } = run(
      notebookOf("console.log('fir' + 'st')", 'nope', '3'),
      '--report',
      'r.md',
    );
    expect([stdout, status]).toEqual(['first\n', 1]);
    expect(stderr).toContain('at n.lognb:4:1');
    expect(read('r.md')).toMatch(/first[^]*nope is not defined/);
  });

  test('--out receives charts named after their cells, and what cells save', () => {
    const chart = "logs.top('url').chart('bar')";
    const cells = `// %% ../Top: URLs\ndisplay(${chart}); ${chart}\n// %%\n${chart}\n// %% Mine\nawait logs.save('rows.csv')\nawait ${chart}.save('mine.svg'); ${chart}`;
    const { cwd, read, status } = run(cells, '--out', 'out/deep');
    const names = ['cell-2.svg', 'mine-2.svg', 'mine.svg', 'rows.csv', 'top-urls-2.svg', 'top-urls.svg'];
    expect([readdirSync(join(cwd, 'out/deep')).sort(), status]).toEqual([names, 0]);
    expect(read('out/deep/top-urls.svg')).toMatch(/<svg[^]*\/api\/pay/);
  });

  test('the tour leaves its charts', () => {
    const { cwd, status } = run(readFileSync(join(projectRoot, 'notebooks/tour.lognb'), 'utf8'), '--out', 'out');
    const names = ['requests-by-hour.svg', 'status-codes.svg', 'traffic-over-time.svg'];
    expect([readdirSync(join(cwd, 'out')).sort(), status]).toEqual([names, 0]);
  });

  test('Ctrl-C ends an endless loop with 130, and the report so far is written', async () => {
    const notebook = notebookOf("await 0; console.log('go'); for (;;);", "'after'");
    const cwd = folderWith({ 'access.log': smallLog, 'n.lognb': notebook });
    const { child, prints, status, seen } = started(
      ['run', 'n.lognb', 'access.log', '--keep-going', '--report', 'r.html'],
      cwd,
    );
    await prints('stdout', 'go');
    child.kill('SIGINT');
    expect([await status, seen.stdout, existsSync(join(cwd, 'r.html'))]).toEqual([130, 'go\n', true]);
  });

  test('a reader that has had enough does not cost the report', async () => {
    const notebook = notebookOf('sql`select * from range(100000000)`', "'the ' + 'end'");
    const cwd = folderWith({ 'access.log': smallLog, 'n.lognb': notebook });
    const { child, prints, status } = started(
      ['run', 'n.lognb', 'access.log', '--output', 'csv', '--report', 'r.md'],
      cwd,
    );
    await prints('stdout', '\n1\n');
    child.stdout.destroy();
    expect(await status).toBe(0);
    expect(readFileSync(join(cwd, 'r.md'), 'utf8')).toContain('the end');
  });

  test('--watch replays afresh when the notebook or the logs change', async () => {
    const cell = (label) => `[\`${label} \${typeof old} \${await logs.count()}\`].forEach(display); const old = 1`;
    const cwd = folderWith({ 'logs/access.log': smallLog, 'n.lognb': cell('first') });
    const { child, prints, status } = started(['run', 'n.lognb', 'logs', '--watch'], cwd);
    await prints('stdout', 'first undefined 5');
    writeFileSync(join(cwd, 'n.lognb'), 'nope');
    await prints('stderr', 'nope is not defined');
    writeFileSync(join(cwd, 'n.lognb'), cell('second'));
    await prints('stdout', 'second undefined 5');
    appendFileSync(join(cwd, 'logs/access.log'), smallLog);
    await prints('stdout', 'second undefined 10');
    child.kill('SIGINT');
    expect(await status).toBe(130);
  });
});

describe('parameters', () => {
  const notebook = notebookOf(
    "display('ran')",
    "[param('top', 20), param('host', 'a'), param('all', false), param('since', new Date(0)), param('codes', [404])]",
  );
  const list =
    "parameters are top (default 20), host (default 'a'), all (default false), since (default new Date(0)), codes (default [404])";
  const flags = (...pairs) => [...pairs.flatMap((pair) => ['--param', pair]), '--output', 'json'];

  test('take their types from their defaults', () => {
    expect(jsonLines(run(notebook, ...flags()).stdout)[1]).toEqual([
      20,
      'a',
      false,
      '1970-01-01T01:00:00+01:00',
      [404],
    ]);
    const given = flags('top=-2.5', 'host=007=x', 'all=true', 'since=2025-02-03', 'codes=500, 503');
    expect(jsonLines(run(notebook, ...given).stdout)[1]).toEqual([
      -2.5,
      '007=x',
      true,
      '2025-02-03T00:00:00+01:00',
      [500, 503],
    ]);
  });

  test.each([
    ['tpo=1', "there is no parameter 'tpo'"],
    ['top=', "--param top must be a number, not ''"],
    ['top=9007199254740993', '--param top must be a number'],
    ['all=1', '--param all must be true or false'],
    ['since=2025-02-30', '--param since must be a time'],
  ])('%s is refused before anything runs', (pair, message) => {
    const { stdout, stderr, status } = run(notebook, ...flags(pair));
    expect([stdout, status]).toEqual(['', 2]);
    expect(stderr).toContain(message);
    expect(stderr).toContain(list);
  });

  test('with computed names are checked as the notebook runs', () => {
    const computed = "for (const name of ['a']) display(param(name, 1))";
    expect(run(computed, ...flags('a=2'))).toMatchObject({ stdout: '2\n', status: 0 });
    expect(run(computed, ...flags('a=x')).status).toBe(2);
    expect(run(computed, ...flags('b=2'))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a (default 1)'),
    });
  });
});
