import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { jsonLines, notebookOf, smallLog } from '../cli/small-log.js';
import { lognb } from '../support/command.js';
import { folderWith } from '../support/files.js';

/** Runs cells from `notes/n.lognb`, going on after failures. The first cell's source is on line 2. */
function runCells(cells: string[], files = {}, env = {}) {
  const cwd = folderWith({ 'access.log': smallLog, 'notes/n.lognb': notebookOf(...cells), ...files });
  const run = lognb(['run', 'notes/n.lognb', 'access.log', '--keep-going', '--output', 'json'], { cwd, env });
  return { values: jsonLines(run.stdout), errors: run.stderr.replace(/^Read .*\n/, ''), status: run.status };
}

/** Each row is some cells and the values that they display. They share one process, for speed. */
function holds(rows: [cells: string[], ...values: unknown[]][], files = {}) {
  const { values, errors } = runCells(
    rows.flatMap(([cells]) => cells),
    files,
  );
  expect(errors).toBe('');
  expect(values).toEqual(rows.flatMap(([, ...wanted]) => wanted));
}

describe('cells', () => {
  test('every kind of declaration carries over', () =>
    holds([
      [
        ['const a: number = 1, b = a + 1; let c; var d = 4', '[a, b, c === undefined, d]'],
        [1, 2, true, 4],
      ],
      [
        ['const { e = 5, f: [g, ...h] = [6, 7], ...i } = { j: 8 } as any', '[e, g, h, i]'],
        [5, 6, [7], { j: 8 }],
      ],
      [['display(early()); function early() { return 1 }', 'early.name'], 1, 'early'],
      [['class P { #x = 2; get x() { return this.#x } }', 'class Q extends P {}', 'new Q().x'], 2],
      [['enum E { A, B }; interface I { a: 1 }; type T = I', 'E.B'], 1],
      [
        ['for (var k = 0; k < 3; k++) { var last = k }; for (var key in { u: 1 });', '[k, last, key]'],
        [3, 2, 'u'],
      ],
      [
        ['export const named = () => 1; export function also() {}', '[named.name, also.name]'],
        ['named', 'also'],
      ],
      [['{ let inner = 1; display(inner) }', 'typeof inner'], 1, 'undefined'],
      [['const n = await logs.count()', 'n'], 5],
    ]));

  test('any name can be declared again, and functions see the change', () =>
    holds([
      [['let n = 1; const read = () => n', 'n = 2;', 'read()', 'const n = 3', 'read()'], 2, 2, 3],
      [['function g() { return 1 }; function f() { return g() }', 'function g() { return 2 }', 'f()'], 2],
      [['class C {}', 'const C = 1', 'function C() { return 2 }', 'C()'], 2],
      [['const s = 1; const s = s + 1; s'], 2],
      [['const logs = logs.filter({ status: 200 })', 'logs.count()'], 3],
    ]));

  test("a user's names leave lognb's own globals alone", () =>
    holds([
      [
        ['const process = 1, URL = 2, Map = 3, Promise = 4, window = 5', "logs.top('url', 1)"],
        [{ url: '/a', count: 3 }],
      ],
      [['typeof globalThis.window'], 'undefined'],
    ]));

  test('the last expression is awaited and displayed, and is `_`', () =>
    holds([
      [['{ a: 1 }', '// note\n{ a: 1, b: [2] }; // note'], { a: 1 }, { a: 1, b: [2] }],
      [['{ display(1) }', '{ if (true) { display(2) } }'], 1, 2],
      [['Promise.resolve(20)', 'const unrelated = 0', '_ + 1'], 20, 21],
      [['display(7)', '_'], 7, 7],
      [["'text'", 'await (1, 2)', 'null', 'undefined'], 'text', 2, null],
      [['const row = await logs.first(); [row.time instanceof Date, Array.isArray(await logs.take(1))]'], [true, true]],
      [['let sum = 0; for await (const r of logs) sum += r.size; for await (const n of [1]) sum += n; sum'], 151],
      [["display(logs.count()); console.log(6); display(logs.top('url', 1).count())"], 5, 6, 1],
    ]));

  test('a declaration that throws leaves the name usable', () => {
    const { values, errors } = runCells([
      'const kept = 1',
      'const kept = JSON.parse("{")',
      'const fresh = JSON.parse("{")',
      '[kept, typeof fresh]',
      'let fresh = 2; fresh',
      'kept = 3',
    ]);
    expect(values).toEqual([[1, 'undefined'], 2]);
    expect(errors).toContain("'kept' is a constant");
  });
});

describe('imports', () => {
  const files = {
    'notes/lib/twice.ts':
      "import { same, type N } from './same.js';\nexport interface Row {}\nexport const twice = (n: N) => same(n) * 2;\nexport default await Promise.resolve(7);",
    'notes/lib/same.ts': 'export type N = number;\nexport const same = (n: N): N => n;',
    'notes/lib/errors.ts': "import { col } from 'lognb';\nexport const failed = col('status').ge(500);",
    'notes/data.json': '{ "a": 1 }',
    'notes/node_modules/old/index.js': 'const api = { one: 1 }; module.exports = api;',
    'notes/node_modules/new/package.json': '{ "type": "module", "exports": { "import": "./main.js" } }',
    'notes/node_modules/new/main.js': 'export const two = 2;',
    'tsconfig.json': '{ "compilerOptions": { "target": "es3", "module": ',
  };

  test("resolve from the notebook's folder, whatever tsconfig.json says, and carry over", () =>
    holds(
      [
        [
          ["import { posix as p } from 'node:path'; import * as os from 'os'", '[p.sep, typeof os.cpus]'],
          ['/', 'function'],
        ],
        [
          ['[import.meta.dirname, import.meta.filename].map(path => p.relative(".", path))'],
          ['notes', 'notes/n.lognb'],
        ],
        [["import seven, { twice, Row } from './lib/twice'", 'twice(seven)'], 14],
        [["display([one, two]); import { one } from 'old'; import { two } from 'new'"], [1, 2]],
        [
          ["import data from './data.json'", "[data, require('./data.json'), (await import('./lib/same.ts')).same(3)]"],
          [{ a: 1 }, { a: 1 }, 3],
        ],
        [["import { failed } from './lib/errors.ts'", 'logs.filter(failed).count()'], 1],
      ],
      files,
    ));

  test('see a file that was edited', () => {
    const edit = "(await import('node:fs')).writeFileSync('notes/lib/same.ts', 'export const same = (n) => -n')";
    const use = "import { twice } from './lib/twice.ts'; twice(1)";
    holds([[[use, edit, use], 2, -2]], files);
  });

  test('name what is missing', () => {
    const { errors } = runCells(["import a from 'absent'", "import b from './absent'", "import { readFil } from 'fs'"]);
    expect(errors).toMatch(
      /cannot find the package 'absent'; install it with npm in .*notes\n {2}at notes.n.lognb:2:1/,
    );
    expect(errors).toContain("cannot find './absent' from");
    expect(errors).toContain("'fs' does not export 'readFil'; did you mean 'readFile'?");
  });
});

describe('errors', () => {
  test("show the user's places, through types and earlier cells, and none of lognb's", () => {
    const { errors, status } = runCells([
      'interface Gone {\n  a: 1\n}\nasync function fail(x: any): Promise<void> {\n\tawait 0; (x as any).y.z\n}',
      'const v: number = await fail({})',
    ]);
    expect(errors).toBe(
      [
        "TypeError: Cannot read properties of undefined (reading 'z')",
        '  at notes/n.lognb:6:24',
        '  5 | async function fail(x: any): Promise<void> {',
        '  6 |   await 0; (x as any).y.z',
        '    |                         ^',
        '  called from notes/n.lognb:9:19',
        '1 cell failed.\n',
      ].join('\n'),
    );
    expect(status).toBe(1);
  });

  test('point at the cause wherever they come from', () => {
    const { errors } = runCells(
      [
        "const lazy = logs.map(r => ({ a: r.size })).top('b')",
        'lazy',
        'let x = (1 +;',
        '{ a: 1, b: nope }',
        '1; return 2',
        "throw 'text'",
        "import { boom } from './boom'; boom()",
        'await new Promise(() => {})',
        "logs.filter(r => { if (r.size > 10) throw new Error('in a row') })",
      ],
      { 'notes/boom.ts': 'type A = 1;\nexport function boom(): A {\n  throw new Error("boom");\n}' },
    );
    const places = [...errors.matchAll(/^(.{0,24}).*\n {2}at notes\/(.*)/gm)].map(
      ([, what, where]) => `${where} ${what}`,
    );
    expect(places).toEqual([
      "n.lognb:2:45 error: no column 'b'; di",
      'n.lognb:6:13 SyntaxError: Expression ',
      'n.lognb:8:12 ReferenceError: nope is ',
      "n.lognb:10:4 SyntaxError: 'return' ou",
      'n.lognb:12:1 error: text',
      'boom.ts:3:9 Error: boom',
      'n.lognb:16:1 error: the cell awaits a',
      expect.stringMatching(/^n.lognb:18:43 /),
    ]);
  });

  test('come after what was displayed before them', () => {
    expect(runCells(['display(logs.count()); throw new Error()']).values).toEqual([5]);
  });

  test('that are stray are reported and end nothing', () => {
    const { values, errors, status } = runCells([
      "Promise.reject(new Error('lost')); await new Promise(go => setTimeout(() => { go(0); throw new Error('late') }))",
      '1',
    ]);
    expect(errors).toMatch(/Uncaught Error: lost\n {2}at notes.n.lognb:2:16[^]*Uncaught Error: late/);
    expect([values, status]).toEqual([[0, 1], 0]);
  });

  test('and the console carry no control characters', () => {
    const { errors } = runCells(["console.error('\\x1b[2J'); throw new Error('\\x1b]0;title\\x07')"]);
    expect(errors).toContain('\\x1b[2J\nError: \\x1b]0;title\\x07');
  });
});

describe('compiled cells', () => {
  test('are kept, and compiled again if what was kept is damaged', () => {
    const LOGNB_CACHE_DIR = folderWith();
    const compiled = join(LOGNB_CACHE_DIR, 'compiled');
    expect(runCells(['1 as number'], {}, { LOGNB_CACHE_DIR }).values).toEqual([1]);
    expect(readdirSync(compiled)).toHaveLength(2);
    for (const name of readdirSync(compiled)) writeFileSync(join(compiled, name), 'x'.repeat(99), { flag: 'r+' });
    expect(runCells(['1 as number'], {}, { LOGNB_CACHE_DIR }).values).toEqual([1]);
  });

  test("are not changed by ts-node's environment variables", () => {
    const env = { TS_NODE_COMPILER_OPTIONS: '{broken', TS_NODE_COMPILER: 'absent', TS_NODE_TYPE_CHECK: 'true' };
    expect(runCells(['const text: string = 12; text'], {}, env).values).toEqual([12]);
  });
});

describe('logical operators on column expressions', () => {
  test('are refused, where they would drop a side', () => {
    const { values, errors } = runCells([
      `logs.filter(col('status').eq(404) && col('method').eq('POST'))`,
      `logs.filter(F.isBot('agent') || col('size').gt(1))`,
      `logs.select(F.when(!col('size').gt(1), 1))`,
      `logs.select(col('size').gt(1) ? 'host' : 'url')`,
      `const a = col('size').gt(1), b = col('size').lt(9); logs.where(a && b)`,
    ]);
    expect(values).toEqual([]);
    expect(errors.match(/(?<=; use )[^,]+/g)).toEqual(['.and()', '.or()', '.not()', 'F.when()', '.and()']);
    expect(errors).toContain('n.lognb:2:');
  });

  test('stay as they are on anything else', () =>
    holds([
      [[`const given = col('size').lt(0); logs.filter(given || col('size').ge(0)).count()`], 0],
      [
        [`{ const col = (n) => n; display([col(0) || 5, !col(0), col(1) && col(2), col(0) ? 1 : 2]) }`],
        [5, true, 2, 2],
      ],
    ]));
});
