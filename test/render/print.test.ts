import { describe, expect, test } from 'vitest';
import { accessColumns, originColumns } from '../../src/plan/log-columns.js';
import { parseZone } from '../../src/plan/zone.js';
import { exportTable } from '../../src/render/export.js';
import { safeText } from '../../src/render/safe-text.js';
import { textWidth } from '../../src/render/text-width.js';
import { joined, printed, table, zone } from './support.js';

const value = (value) => ({ kind: 'value', value, zone });
const noon = new Date('2025-03-01T16:00:00Z');

test('control characters become visible', () => {
  expect(safeText('a\x1b[2J\n\x7f\x9b\u202eé\ud800')).toBe('a\\x1b[2J\\n\\x7f\\x9b\\u202eé\\ud800');
});

test.each(['table', 'json', 'csv', 'markdown'])('no control character is printed as %s', async (form) => {
  const text = 'a\x1b]0;x\x07\r\x9b\x7f\u202e';
  const outputs = [
    table({ [text]: 'string' }, [[text]]),
    value(text),
    value({ [text]: [text] }),
    { kind: 'text', text },
  ];
  for (const output of outputs) {
    expect((await printed(output, { form })).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

describe('tables', () => {
  test('measures are grouped and aligned, and labels are not grouped', async () => {
    const columns = { year: { type: 'integer', label: 'year' }, n: 'integer', mean: 'float', name: 'string' };
    const rows = [
      [2025, 2n ** 60n, 1234.5678, '日本語'],
      [1995, -1200, 20, null],
    ];
    expect((await printed(table(columns, rows))).split('\n')).toEqual([
      'year                          n      mean  name',
      '────  ─────────────────────────  ────────  ──────',
      '2025  1,152,921,504,606,846,976  1,234.57  日本語',
      '1995                     -1,200     20.00  null',
      '',
    ]);
  });

  test('shares are percentages for people, and fractions for programs', async () => {
    const shares = table({ s: { type: 'float', share: true } }, [[0.125], [0.00001], [0.99999], [1]]);
    expect((await printed(shares)).split(/\s+/).slice(3, -1)).toEqual(['12.5%', '<0.1%', '>99.9%', '100.0%']);
    expect(await printed(shares, { form: 'csv' })).toBe('s\n0.125\n0.00001\n0.99999\n1\n');
  });

  test('the footer says which rows these are', async () => {
    const numbers = table(
      { n: 'integer' },
      Array.from({ length: 1500 }, (_, n) => [n]),
    );
    expect(await printed(numbers)).toMatch(/19\nfirst 20 of 1,500 rows\n$/);
    expect(await printed({ ...numbers, offset: 1490 })).toMatch(/1,499\nrows 1,491 to 1,500 of 1,500\n$/);
    expect(await printed(table({ n: 'integer' }, []))).toBe('n\n─\nno rows\n');
  });

  const url = `/${'文書/'.repeat(30)}index.html`;
  const request = ['client.example.org', null, null, noon, `GET ${url}`, 'GET', url, 'HTTP/1.1', url, null, 200, 51234];
  const log = table(Object.fromEntries([...accessColumns, ...originColumns].map((column) => [column.name, column])), [
    [...request, 'https://example.org/', 'Mozilla/5.0 (X11; Linux x86_64)', 'access.log', 1],
  ]);

  test('a log keeps its telling columns at 80 wide', async () => {
    const text = await printed(log);
    expect(text.split('\n')[0].split(/ +/)).toEqual(['host', 'time', 'method', 'url', 'status', 'size']);
    expect(text).toContain('2025-03-01 12:00:00');
    expect(text).toContain('times in -04:00; 10 more columns: ident, user, request');
  });

  test.each([20, 40, 80, 133])('a table fits %i columns', async (width) => {
    const lines = (await printed(log, { width })).split('\n');
    expect(Math.max(...lines.map(textWidth))).toBeLessThanOrEqual(width);
  });

  test('truncate: false cuts nothing', async () => {
    expect(await printed({ ...log, truncate: false })).toContain(`GET ${url}`);
  });

  test('an hour that occurs twice is told apart by its offset', async () => {
    const times = [[new Date('2025-10-26T00:30Z')], [new Date('2025-10-26T01:30Z')]];
    const text = await printed(table({ t: 'time' }, times, parseZone('Europe/Paris')));
    expect(text).toContain('2025-10-26 02:30:00+02:00\n2025-10-26 02:30:00+01:00');
  });
});

describe('values', () => {
  const cycle: Record<string, unknown> = { at: noon };
  cycle.self = cycle;

  test.each([
    [0.1 + 0.2, '0.3', '0.3'],
    [2 ** 53 - 1, '9007199254740991', '9007199254740991'],
    [2n ** 64n, '18446744073709551616', '18446744073709551616'],
    [undefined, 'undefined', 'null'],
    [NaN, 'NaN', 'null'],
    ['a "b"', 'a "b"', '"a \\"b\\""'],
    [[], '[]', '[]'],
    [new Map([[404, new Set([1 / 3])]]), 'Map(1) { 404 => Set(1) { 0.333333333333 } }', '{"404":[0.333333333333]}'],
    [
      cycle,
      '<ref *1> { at: 2025-03-01T12:00:00-04:00, self: [Circular *1] }',
      '{"at":"2025-03-01T12:00:00-04:00","self":"[Circular]"}',
    ],
    [[{ a: 1000 }, { b: 'x' }], '    a  b\n─────  ────\n1,000  null\n null  x', '[{"a":1000},{"b":"x"}]'],
  ])('%o', async (shown, forPeople, asJson) => {
    expect(await printed(value(shown))).toBe(`${forPeople}\n`);
    expect(await printed(value(shown), { form: 'json' })).toBe(`${asJson}\n`);
  });

  test('as CSV', async () => {
    expect(await printed(value(-5), { form: 'csv' })).toBe('-5\n');
    expect(await printed(value({ a: 1, b: 'x,y' }), { form: 'csv' })).toBe('a,b\n1,"x,y"\n');
  });
});

describe('exports', () => {
  const { source } = table({ '=a': 'string', n: 'integer', t: 'time' }, [
    ['-1+1', -1, noon],
    ['<b>|"\n', null, null],
    ['', 2, noon],
  ]);
  const at = '2025-03-01T12:00:00-04:00';

  test.each([
    ['csv', `'=a,n,t\n'-1+1,-1,${at}\n"<b>|""\n",,\n"",2,${at}\n`],
    ['tsv', `'=a\tn\tt\n'-1+1\t-1\t${at}\n"<b>|""\n"\t\t\n""\t2\t${at}\n`],
    ['txt', `-1+1\t-1\t${at}\n<b>|"\\n\t\t\n\t2\t${at}\n`],
    [
      'md',
      `| =a | n | t |\n| --- | ---: | --- |\n| -1+1 | -1 | ${at} |\n| &lt;b&gt;\\|"\\\\n |  |  |\n|  | 2 | ${at} |\n`,
    ],
  ])('%s', async (type, text) => {
    expect(await joined(exportTable(source, type))).toBe(text);
  });

  test('JSON holds every row, however many', async () => {
    const rows = Array.from({ length: 9000 }, (_, n) => ({ n, text: `\x9b"${n}` }));
    const many = table({ n: 'integer', text: 'string' }, rows.map(Object.values));
    expect(JSON.parse(await joined(exportTable(many.source, 'json')))).toEqual(rows);
    expect(JSON.parse(await printed(many, { form: 'json' }))).toEqual(rows);
    const lines = (await joined(exportTable(many.source, 'jsonl'))).trimEnd().split('\n');
    expect(lines.map((line) => JSON.parse(line))).toEqual(rows);
    expect(await printed(table({ n: 'integer' }, []), { form: 'json' })).toBe('[]\n');
  });
});
