import { expect, test } from 'vitest';
import { read } from './read.js';

const log = (software: string, taken: string[], last = 'x-other') => [
  ...(software ? [`#Software: ${software}`] : []),
  `#Fields: date time cs-uri-stem time-taken ${last}`,
  ...taken.map((value) => `2025-02-03 10:00:00 /a.b ${value} 0`),
];
const durations = ({ rows }) => rows.map(({ duration }) => duration ?? null);

test.each([
  ['a fraction after whole numbers', log('', ['2', '-', '0.5']), [2000, null, 500]],
  ['Tomcat', log('Apache Tomcat/10.1.5', ['2', '0']), [2000, 0]],
  ['IIS', log('Microsoft Internet Information Services 10.0', ['2']), [2]],
  ["IIS's fields", log('', ['2'], 'sc-win32-status'), [2]],
  ['ProxySG', log('SGOS 7.3', ['2']), [2]],
])('the unit of time-taken is settled by %s', (_, lines, expected) => {
  const found = read(lines);
  expect([durations(found), found.notices]).toEqual([expected, []]);
});

test('whole numbers from an unknown server are milliseconds, with a notice', () => {
  const found = read(log('Kiln 1.0', ['2', '15']));
  expect([durations(found), found.notices]).toEqual([[2, 15], [expect.stringContaining('only whole numbers')]]);
});

test('a fraction among milliseconds turns them to seconds, with a notice', () => {
  const found = read([...log('Microsoft IIS', ['2']), ...log('', ['0.5', '3']), ...log('', ['4'])]);
  expect([durations(found), found.notices]).toEqual([
    [2, 500, 3000, 4],
    [expect.stringContaining("seconds from '0.5'")],
  ]);
});

test('a later field does not share a column with an earlier one of another kind', () => {
  const other = ['#Fields: date time cs-uri-stem x-duration', '2025-02-03 10:00:00 /a long'];
  expect(read([...log('IIS', ['2']), ...other]).rows).toMatchObject([
    { duration: 2 },
    { duration: null, duration_: 'long' },
  ]);
});

test.each([
  ['00:00:00', '23:59:59 00:00:01 12:00:00 23:00:00 01:00:00', '03 04 04 04 05', 0],
  ['00:00:00', '23:59:58 00:00:01 23:59:59 00:00:02', '03 04 03 04', 0],
  ['00:00:00', '00:00:05 00:00:01 23:59:59', '03 03 03', 0],
  ['23:59:59', '00:00:01', '04', 0],
  ['00:00:00', '20:00:00 09:00:00', '03 03', 1],
])('times of day pass midnight: from %s, %s', (start, clocks, days, doubts) => {
  const lines = [
    `#Date: 2025-02-03 ${start}`,
    '#Fields: time cs-uri',
    ...clocks.split(' ').map((clock) => `${clock} /`),
  ];
  const { rows, notices } = read([...lines, '#Date: 2025-02-09 00:00:00', '00:00:00 /']);
  expect(rows.map(({ time }) => time.slice(8, 10)).join(' ')).toBe(`${days} 09`);
  expect(notices).toHaveLength(doubts);
});
