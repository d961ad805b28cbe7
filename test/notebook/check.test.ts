import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { notebookOf, smallLog } from '../cli/small-log.js';
import { lognb } from '../support/command.js';
import { folderWith, projectRoot } from '../support/files.js';

function check(notebook: string, files = {}, args = ['access.log']) {
  const cwd = folderWith({ 'access.log': smallLog, 'n.lognb': notebook, ...files });
  const { stderr, status } = lognb(['check', 'n.lognb', ...args], { cwd });
  const places = Array.from(stderr.matchAll(/^ {2}at (.*)/gm), ([, place]) => place);
  return { stderr, status, places, cwd };
}

describe('lognb check', () => {
  test('passes what runs, and runs nothing', () => {
    const notebook = notebookOf(
      "import { writeFileSync } from 'node:fs'\nwriteFileSync('ran', '')",
      "logs.filter(r => r.status >= 500 && r.path.startsWith('/api')).top('url', param('top', 5))",
      'await logs.map(r => r.size).reduce((a, b) => a + b)',
      "logs.map(r => [r.status, 1]).reduceByKey((a, b) => a + b).chart('bar')",
      'const x = 1; function early(n) { return later.length + n }',
      'const x = `${x.toFixed()}`, later = [x]',
      '[x.length, { x }.x.length, ((x: number) => x.toFixed())(1)]',
      'const { x } = { x: [true] }; x.pop(); const name = 1, top = 2, URL = 3',
      '{ a: x, b: _ }',
      "const logs = logs.withColumn('kB', col('size').div(1000)); logs.sort('kB')",
      'interface P { a: 1 }; const P = 2; function f(): number { return P }',
      "interface P { a: 'a' }; const p: P = { a: 'a' }; const f = (n: number): string => (n ? f(n - 1) : '')",
      "import { writeFileSync } from 'fs'; import { one } from './one.ts'; one.toFixed(); f(1).length",
      "await openLogs('b.log'); setZone('UTC'); console.log(rejects.top('reason'), require('os'), import.meta.dirname.length)",
    );
    const { stderr, status, cwd } = check(notebook, { 'one.ts': 'export const one = 1', 'tsconfig.json': '{' });
    expect(stderr).toMatch(/^Read .*\nn.lognb: no errors.\n$/);
    expect([status, existsSync(join(cwd, 'ran'))]).toEqual([0, false]);
  });

  test("reports the notebook's own positions and names", () => {
    const notebook = notebookOf(
      'const n = 1',
      "const n = 'one'; n.toFixed()",
      'logs.filter(r => r.statsu > 1)',
      "{ a: n, b: logs.top('duration') }",
      "class K {}; const k: number = new K(); import './bad'",
    ).replaceAll('\n', '\r\n');
    const { stderr, status, places } = check(notebook, { 'bad.ts': '\nexport const a: string = 1' });
    expect(places).toEqual(['bad.ts:2:14', 'n.lognb:4:20', 'n.lognb:6:20', 'n.lognb:8:21', 'n.lognb:10:19']);
    expect(stderr).toContain("Type 'K' is not assignable to type 'number'");
    expect(stderr).toContain("Did you mean 'status'?");
    expect(status).toBe(1);
  });

  test('uses the real columns of the logs', () => {
    const files = { 'jobs.log': 'a 12\nb 7\n' };
    const args = ['jobs.log', '--pattern', '(?<job>\\w) (?<ms>\\d+)'];
    expect(check('logs.map(r => r.job.length + r.ms.toFixed() + r.url)', files, args).places).toEqual(['n.lognb:1:49']);
  });

  test('keeps a syntax error within its cell', () => {
    expect(check(notebookOf('f(;', '1', 'const = 2')).places).toEqual(['n.lognb:2:3', 'n.lognb:6:7']);
  });

  test.each(readdirSync(join(projectRoot, 'notebooks')).filter((name) => name.endsWith('.lognb')))(
    'passes %s',
    (name) => {
      const { stderr, status } = lognb(['check', join(projectRoot, 'notebooks', name)]);
      expect(status, stderr).toBe(0);
    },
  );
});
