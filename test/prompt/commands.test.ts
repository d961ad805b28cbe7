import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { reference } from '../../src/frame/reference/index.js';
import { jsonLines, smallLog } from '../cli/small-log.js';
import { lognb } from '../support/command.js';
import { folderWith } from '../support/files.js';

function piped(lines: string[], args: string[] = [], files = {}) {
  const cwd = folderWith({ 'access.log': smallLog, 'two days.log': smallLog + smallLog, ...files });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  return { ...lognb(['access.log', ...args], { cwd, input: lines.join('\n') }), cwd, read };
}

const json = ['--output', 'json'];

describe('piped input', () => {
  test('is run a statement at a time, without prompts', () => {
    const lines = ['const n =', '  200', 'logs', '  // only these', '  .filter({ status: n })', '', '  .count()'];
    lines.push('if (n < 0) display(0)', 'else display(1)', '[2]', 'n', '  ? 3', '  : 4', '`a', '', ':vars`');
    expect(piped(lines, json)).toMatchObject({ status: 0, stdout: '3\n1\n[2]\n3\n"a\\n\\n:vars"\n' });
  });

  test('goes on after a failure, which shows in the exit status', () => {
    const { stdout, stderr, status } = piped(['1', 'nope', '3', ':quit', '4']);
    expect([stdout, status]).toEqual(['1\n3\n', 1]);
    expect(stderr).toContain('at cell 2:1:1');
  });

  test('is not run when it is a log', () => {
    const { stdout, stderr, status } = piped([smallLog, '1']);
    expect([stdout, status]).toEqual(['', 1]);
    expect(stderr).toContain('to read a log from it, run lognb -');
  });
});

describe('commands', () => {
  test(':help explains every name in the reference', () => {
    const { stdout, status } = piped([':help', ...reference.map(({ name }) => `:help ${name}`), ':help save']);
    for (const { signature, example } of reference) {
      expect(stdout).toContain(signature);
      expect(stdout).toContain(example.split('\n')[0]);
    }
    expect(stdout).toContain(':save FILE.lognb\n  Save the cells');
    expect(status).toBe(0);
  });

  test(':schema, :vars, :cells and :time tell how things stand', () => {
    const { stdout, stderr } = piped([
      "const top = logs.top('url'), n = 1",
      'nope',
      ':schema top',
      ':vars',
      ':cells',
      ':time 7',
    ]);
    expect(stdout).toMatch(/url +string\ncount +integer\n\ntop {2}Frame \[url, count\]\nn {4}1\n/);
    expect(stdout).toContain("[1] const top = logs.top('url'), n = 1\n[2] nope  // failed\n\n7\n");
    expect(stderr).toMatch(/Took \d+\.\d+ s/);
  });

  test(':sql binds variables, but not inside quotes', () => {
    const lines = [
      'const code = 404',
      ':sql select url from logs where status = ${code}',
      ":sql select '${jndi:`\\' as a,",
      '  2 as b',
    ];
    expect(jsonLines(piped(lines, json).stdout)).toEqual([[{ url: '/gone' }], [{ a: '${jndi:`\\', b: 2 }]]);
  });

  test(':more pages through the last table', () => {
    const { stdout, stderr } = piped(['frame(Array(45).keys())', '1', ':more', ':more 3', ':more', ':more']);
    expect(stdout.match(/^(first|rows) .*/gm)).toEqual([
      'first 20 of 45 rows',
      'rows 21 to 40 of 45',
      'rows 41 to 43 of 45',
      'rows 44 to 45 of 45',
    ]);
    expect(stderr).toContain('There are no more rows.');
  });

  test(':chart redraws and :export saves the last result', () => {
    const { stdout, read } = piped([
      "logs.top('url')",
      ':schema',
      ':export a b.csv',
      ':chart bar',
      ':chart pie',
      ':export c.svg',
      ':export c.csv',
    ]);
    expect(read('a b.csv')).toMatch(/^url,count\r?\n\/a,3/);
    expect(read('c.csv')).toMatch(/\/a,3/);
    expect(stdout).toContain('60.0%');
    expect(read('c.svg')).toContain('mark-arc');
  });

  test(':open, :reload and :tz change logs; :reset keeps them', () => {
    const lines = [':open two days.log', 'logs.count()', ':open absent.log', 'const logs = logs.limit(1)'];
    lines.push("require('fs').copyFileSync('access.log', 'two days.log')", ':reload', 'logs.count()', ':tz Asia/Tokyo');
    lines.push('const n = 1', ':reset', '[typeof n, typeof _, (await logs.first()).time]');
    expect(jsonLines(piped(lines, json).stdout)).toEqual([
      10,
      5,
      ['undefined', 'undefined', '2025-02-03T18:00:00+09:00'],
    ]);
  });

  test(':save writes a notebook that replays to the same results, from any folder', () => {
    const files = {
      'lib/n.lognb': "// %% Loaded\nimport { two } from './two'\ntwo",
      'lib/two.ts': 'export const two = 2',
    };
    const lines = [
      ':md # Notes',
      ':load lib/n.lognb',
      'nope',
      '_ + two',
      ':sql select url, size from logs',
      ':chart bar',
    ];
    lines.push(
      ':tz -05:00',
      ":open 'two days.log' access.log",
      "logs.agg({ n: F.count(), t: F.max('time') })",
      ':save out/saved',
    );
    const first = piped(lines, ['--format', 'combined', ...json], files);
    expect(first.stderr).toContain('To replay: lognb run out/saved.lognb access.log --format combined');
    expect(first.read('out/saved.lognb')).toContain(
      "// %% [markdown]\n// # Notes\n\n// %% Loaded\nimport { two } from '../lib/two'",
    );
    expect(jsonLines(first.stdout).at(-1)).toEqual([{ n: 15, t: '2025-02-03T04:00:04-05:00' }]);
    const replayed = lognb(['run', 'out/saved.lognb', 'access.log', ...json], { cwd: first.cwd });
    expect(replayed).toMatchObject({ status: 0, stdout: first.stdout });
  });

  test(':save overwrites only when told to, and warns of what a failed cell left behind', () => {
    const { stderr, read } = piped(['const n = 1; nope', 'n', ':save a', ':save! b'], [], {
      'a.lognb': 'old',
      'b.lognb': 'old',
    });
    expect(stderr).toContain('a.lognb exists; use :save! to overwrite it');
    expect(stderr).toContain('cell 2 uses n, which was set by cell 1');
    expect([read('a.lognb'), read('b.lognb')]).toEqual(['old', expect.stringContaining('// %%\nn\n')]);
  });

  test('a command that cannot be done says what to do', () => {
    const lines = [
      ':shema',
      ':re',
      ':open',
      ':vars x',
      ':more',
      ':chart bra',
      ':chart bar',
      ':tz Mars',
      ':help topp',
      ':save a.csv',
    ];
    expect(piped(lines).stderr.split('\n').slice(1, -1)).toEqual([
      "error: no command ':shema'; did you mean 'schema'?",
      "error: no command ':re'; choose from reload, recover, reset",
      'error: :open needs LOG..., as in :open /var/log/nginx/',
      'error: :vars takes nothing after it',
      'error: the last result is not a table; show one first',
      expect.stringContaining("error: no chart 'bra'; "),
      expect.stringContaining('the last result is not a table or a chart'),
      expect.stringContaining("unknown time zone 'Mars'"),
      "error: no help on 'topp'; did you mean 'top'?",
      expect.stringContaining('use :export a.csv'),
    ]);
  });
});
