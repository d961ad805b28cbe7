import { expect, test } from 'vitest';
import { explainMatch } from '../../../src/ingest/formats/index.js';
import { examples, time } from './lines.js';
import { read } from './read.js';

const { pattern } = examples.pattern.options as { pattern: string };

test('groups become columns, and numbers only if every value is a plain one', () => {
  const { rows, rejects } = read([`${time} WARN job=007 took=41`, `${time} INFO job=12 took=5`, 'restarting'], {
    pattern,
  });
  expect(rows).toEqual([
    { time, level: 'WARN', job: '007', ms: 41, line: 1 },
    { time, level: 'INFO', job: '12', ms: 5, line: 2 },
  ]);
  expect(rejects).toMatchObject([{ line: 3 }]);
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
