import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explainMatch, scanPlanFor } from '../../../src/ingest/formats/index.js';
import { examples, time } from './lines.js';
import { parse, read } from './read.js';

const { pattern } = examples.pattern.options as { pattern: string };

test('groups become columns, and numbers only if every value is a plain one', () => {
  const { rows, rejects, spec } = read([`${time} WARN job=007 took=41`, `${time} INFO job=12 took=5`, 'restarting'], {
    pattern,
  });
  expect(rows).toEqual([
    { time, level: 'WARN', job: '007', ms: 41, line: 1 },
    { time, level: 'INFO', job: '12', ms: 5, line: 2 },
  ]);
  expect(rejects).toMatchObject([{ line: 3 }]);
  expect(scanPlanFor(spec)?.line).toBeDefined();
  expect(scanPlanFor(read('', { pattern: /(?<level>\w+)\s+(?<message>.*)/ }).spec)?.line).toBeDefined();
});

test.each([
  ['0.5', 'float'],
  ['-3', 'integer'],
  ['1.5e-3', 'float'],
  ['', 'integer'],
  ...['-', '+1', '1.', '0x10', '12e45', '1,000', '00', '9007199254740993', 'true', 'NaN'].map((late) => [
    late,
    'string',
  ]),
])('a late %j makes whole numbers %s', (late, type) => {
  expect(read([...Array(300).fill('n=1'), `n=${late}`], { pattern: /n=(?<n>.*)/g }).types).toEqual({ n: type });
});

test("flags, Python's groups, optional groups and names that clash", () => {
  expect(read('at A.go:7', { pattern: /(?<file>[a-z.]+):(?<line>\d+)(?<more>!)?/i }).rows).toEqual([
    { file_: 'A.go', line_: 7, more: null, line: 1 },
  ]);
  expect(read('é', { pattern: '(?P<a>\\p{L})' }).rows).toMatchObject([{ a: 'é' }]);
  expect(() => read('a', { pattern: '(a)' })).toThrow(/no named group/);
  expect(() => read('a', { pattern: '(?<a>' })).toThrow(/not a valid.*unterminated group/);
});

test('the layout made from a pattern reads a line as the pattern does', () => {
  const body = fc.constantFrom(
    '\\S+',
    '\\d+',
    '\\w*',
    '.*?',
    '.*',
    '[^:]+',
    'a|ab',
    '\\d+?',
    '\\s+',
    '(?:a:)?b',
    '.+?',
  );
  const piece = fc.tuple(body, fc.constantFrom(' ', ':', ': ', '', 'a', '\\s+', ':\\s', ' +'));
  const line = fc.string({ unit: fc.constantFrom('a', 'b', '1', ' ', ' ', ':', '\t'), maxLength: 6 });
  let compared = 0;
  fc.assert(
    fc.property(
      fc.array(piece, { minLength: 1, maxLength: 3 }),
      fc.boolean(),
      fc.array(line, { minLength: 60 }),
      (pieces, anchored, lines) => {
        const source =
          pieces.map(([shape, literal], n) => `(?<g${n}>${shape})${literal}`).join('') + (anchored ? '$' : '');
        const { spec } = read('', { pattern: source });
        const layout = scanPlanFor(spec)?.line;
        for (const text of layout ? lines : []) {
          const { rows } = parse({ ...spec, syntax: { kind: 'layout', layout } }, [text]);
          if (rows.length > 0) expect((compared++, rows)).toEqual(parse(spec, [text]).rows);
        }
      },
    ),
    { seed: 3, numRuns: 300 },
  );
  expect(compared).toBeGreaterThan(200);
});

test('explainMatch gives the groups, or how far the pattern got', () => {
  expect(explainMatch(/(?<a>\d+)(?<b>x)?/, 'n 12')).toEqual({ matched: true, groups: { a: '12', b: null } });
  expect(explainMatch(pattern, 'now WARN job=7 took=fast')).toMatchObject({
    matched: false,
    groups: { time: 'now', level: 'WARN', job: '7' },
    reached: 20,
    expected: '\\d+',
    group: 'ms',
  });
  expect(explainMatch(pattern, 'now WARN task=7')).toMatchObject({ reached: 9, expected: 'job=', group: undefined });
  expect(explainMatch(pattern, 'now WARN job=7 took=5ms')).toMatchObject({ reached: 21, expected: '$' });
  expect(explainMatch('^x|^(?<a>ab)(?<v>c|d)', 'abe')).toMatchObject({ reached: 2, groups: { a: 'ab' }, group: 'v' });
});
