import { expect, test } from 'vitest';
import { parseZone } from '../../../src/plan/zone.js';
import { hit, time } from './lines.js';
import { read } from './read.js';

const pattern = '(?<time>.+)';
const timesOf = (texts: string[], options = {}, file = {}) =>
  read(texts, { pattern, ...options }, file).rows.map((row) => row.time);

test.each([
  ...['03/Feb/2025:15:45:00 +0545', '03/FEB/2025:06:30:00 -0330', '3/févr./2025:11:00:00 +01:00'],
  ...[
    '03/Februar/2025:10:00:00',
    '03-feb-2025 10:00:00',
    '03/lut/2025:10:00:00',
    '3. Februar 2025 10:00',
    '03.02.2025 10:00',
  ],
  ...['2025-02-03T11:00:00+01', '2025-02-03 10:00:00,0004', '2025/2/3 10:00', '20250203T100000Z', '20250203100000'],
  ...['2025-02-03 11:00:00 +0100 CET', '2025-02-03T11:00:00+01:00[Europe/Paris]', '2025-02-03 05:00:00 EST'],
  ...['Mon, 03 Feb 2025 10:00:00 GMT', 'Mon Feb  3 10:00:00 UTC 2025', 'Feb 3, 2025 10:00:00 AM'],
  ...['Mon Feb 03 2025 11:00:00 GMT+0100 (Central European Standard Time)', '2025-02-03 09:59:60'],
  ...['1738576800', '1738576800.0004', '1738576800000', '1738576800000999', '1738576800000999999', '1.7385768e+09'],
])('%s', (text) => {
  expect(timesOf([text])).toEqual([time]);
});

test.each([
  ['Mär', 3],
  ['mrt', 3],
  ['mai', 5],
  ['juil.', 7],
  ['août', 8],
  ['aout', 8],
  ['ago', 8],
  ['set', 9],
  ['out', 10],
  ['okt', 10],
  ['paź', 10],
  ['dic', 12],
  ['Dez', 12],
  ['ene', 1],
  ['gen', 1],
  ['maj', 5],
  ['мая', 5],
  ['sept.', 9],
])('%s is month %i', (name, month) => {
  expect(Number(read(hit('/', `[03/${name}/2025:10:00:00 +0000]`)).rows[0].time.slice(5, 7))).toBe(month);
});

test.each([
  ...['29/Feb/2025:10:00:00 +0000', '00/Feb/2025:10:00:00 +0000', '03/Feb/2025:24:00:00 +0000', '2025-13-01'],
  ...['03/Feb/2025:10:60:00 +0000', '03/Feb/2025:10:00:00 +2500', '03/jui/2025:10:00:00 +0000', '0025-02-03', '12345'],
])('%s is a reject', (text) => {
  expect(read([time, text], { pattern }).rejects).toMatchObject([
    { line: 2, reason: expect.stringContaining('the time') },
  ]);
});

test('offsets are reported as logged, and times without one are in the given zone', () => {
  const zone = parseZone('Europe/Paris');
  const { rows, offsets } = read(['2025-07-03 12:00:00', '2025-02-03T06:30:00-03:30', '1738576800'], { pattern, zone });
  expect(rows.map((row) => row.time)).toEqual(['2025-07-03T10:00:00Z', time, time]);
  expect(offsets).toEqual([undefined, -210]);
});

test('a zone name that several zones go by needs --tz', () => {
  expect(() => timesOf(['2025-02-03 15:30:00 IST'])).toThrow(/--tz/);
  expect(timesOf(['2025-02-03 15:30:00 IST'], { zone: parseZone('Asia/Kolkata') })).toEqual([time]);
});

test('the order of day and month is never guessed', () => {
  expect(() => timesOf(['03/03/2025 10:00', '03/04/2025 10:00'])).toThrow(/line 2.*03\/04\/2025.*--time-format/);
  expect(() => timesOf(['13/04/2025', '04/13/2025', '03/04/2025'])).toThrow(/--time-format/);
  expect(timesOf(['03/02/2025 10:00', '13/02/2025 10:00'])[0]).toBe(time);
  expect(timesOf(['2/3/2025 10:00 AM', '2/13/2025 12:05 AM'])).toEqual([time, '2025-02-13T00:05:00Z']);
});

test.each([
  ['%d/%m/%Y %H:%M:%S', '03/02/2025 10:00:00'],
  ['%D %I:%M %p %z', '02/03/25 01:00 PM +0300'],
  ['%y%m%d %H%M%S', '250203 100000'],
  ['%Y.%j %T', '2025.034 10:00:00'],
  ["MM/dd/yyyy 'at' HH:mm:ss.SSS", '02/03/2025 at 10:00:00.000'],
])('--time-format %s', (timeFormat, text) => {
  expect(timesOf([text], { timeFormat })).toEqual([time]);
});

test('a wrong --time-format is named', () => {
  expect(() => timesOf([time], { timeFormat: '%Q' })).toThrow(/unknown '%Q'/);
  expect(() => timesOf([time], { timeFormat: '%H:%M' })).toThrow(/no month and day/);
  expect(() => timesOf(['03/02/2025 10:00'], { timeFormat: '%d/%m/%Y' })).toThrow(/--time-format/);
});

const days = (dates: string[], file: object) =>
  timesOf(
    dates.map((date) => `${date} 10:00:00`),
    {},
    file,
  ).map((each) => each.slice(0, 10));

test('a missing year comes from the file, also across New Year', () => {
  const modified = Date.parse('2025-01-02');
  expect(days(['Dec 31', 'Jan  1', 'Dec 31', 'Jan  1'], { modified })).toEqual([
    '2024-12-31',
    '2025-01-01',
    '2024-12-31',
    '2025-01-01',
  ]);
  expect(days([...Array(300).fill('Dec 31'), 'Jan  1'], { modified }).slice(-2)).toEqual(['2024-12-31', '2025-01-01']);
  expect(days(['Mar  1'], { modified, name: '/logs-2019-01-01/messages-20210307.gz' })).toEqual(['2021-03-01']);
  expect(days(['Feb 28', 'Feb 29'], { modified: Date.parse('2026-06-01') })).toEqual(['2024-02-28', '2024-02-29']);
  expect(read('Feb  3 10:00:00', { pattern })).toMatchObject({
    notices: [expect.stringContaining('2025')],
    spec: { sequential: true },
  });
});

test('a clock that was unset at boot does not move the lines after it into the future', () => {
  const dates = [...Array(300).fill('Jun  1'), 'Jan  1', 'Jun  2'];
  expect(days(dates, { modified: Date.parse('2025-06-03') }).at(-1)).toBe('2025-06-02');
});

test.each([
  ['03/Feb/25:10:00:00', undefined],
  ['03/Feb/25:11:00:00 +0100', 60],
  ['Mon, 03 Feb 25 10:00:00 GMT', 0],
  ['03-Feb-2025 11:00:00 Europe/Paris', 60],
  ['2025-02-03T15:45:00[Asia/Kathmandu]', 345],
  ['2025-02-03 07:00:00 America/Argentina/Buenos_Aires', -180],
  ['2025-02-03 05:00:00 Etc/GMT+5', -300],
])('a short year or a named place: %s', (stamp, offset) => {
  expect(read(JSON.stringify({ time: stamp }))).toMatchObject({ rows: [{ time }], offsets: [offset] });
});

test.each([
  ['2025-02-03 10:00:00 Europe/Atlantis', 'no known time zone'],
  ['03/Feb/10:00:00', 'not a time of a known form'],
])('%s is a reject', (stamp, reason) => {
  expect(read([hit(), hit('/a', `[${stamp}]`)]).rejects).toMatchObject([{ reason: expect.stringContaining(reason) }]);
});
