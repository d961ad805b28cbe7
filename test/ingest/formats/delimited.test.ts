import { expect, test } from 'vitest';
import { time } from './lines.js';
import { read } from './read.js';

test.each([',', ';', '\t', '|', ', '])('requests separated by %j, under a title', (separator) => {
  const table = [
    ['Requests in February', '', '', ''],
    [],
    ['Timestamp', 'Client IP', 'URL', 'Status'],
    [time, '192.0.2.1', '/a?b', '200'],
    ['', '', '', ''],
  ];
  expect(read(table.map((cells) => cells.join(separator)))).toMatchObject({
    rows: [{ time, host: '192.0.2.1', path: '/a', status: 200, line: 4 }],
    rejects: [],
    skipped: 4,
    spec: { access: true },
  });
});

test('quotes, short rows, long rows and a repeated header', () => {
  const { rows, rejects } = read([
    'id,note,n',
    '007,"a,""b""',
    '',
    'c",1',
    '8,short',
    'id,note,n',
    '9,x,2,,',
    '10,x,y,3',
    '11,5" disk,4',
    'cut',
  ]);
  expect(rows).toEqual([
    { id: '007', note: 'a,"b"\n\nc', n: 1, line: 2 },
    { id: '8', note: 'short', n: null, line: 5 },
    { id: '9', note: 'x', n: 2, line: 7 },
    { id: '11', note: '5" disk', n: 4, line: 9 },
  ]);
  expect(rejects).toMatchObject([{ line: 8, reason: expect.stringContaining('more fields') }, { line: 10 }]);
});

test('a quote that is never closed costs only its own line', () => {
  for (const later of ['3,c,3', '3,"c",3']) {
    const { rows, rejects } = read(['id,note,n', '0,a,0', '1,"a,1', '2,b,2', later]);
    expect(rows.map(({ id }) => id)).toEqual([0, 2, 3]);
    expect(rejects).toMatchObject([{ line: 3, reason: "the field 'note' has no closing quote" }]);
  }
});

test('a date and a time in cells of their own are joined', () => {
  expect(read(['Date;Time;n', '03.02.2025;10:00:00;1']).rows).toMatchObject([{ time, n: 1 }]);
});

test('an ambiguous date asks for --time-format', () => {
  const text = ['date,n', '03/02/2025 10:00,1'];
  expect(() => read(text)).toThrow(/--time-format/);
  expect(read(text, { timeFormat: '%d/%m/%Y %H:%M' }).rows).toMatchObject([{ time }]);
  expect(read(['when,n', text[1]], { timeFormat: '%d/%m/%Y %H:%M' }).rows).toMatchObject([{ time }]);
});

test('numbers as a spreadsheet writes them are read, or get a notice', () => {
  const header = 'url;status;bytes;request_time';
  expect(read([header, '/a;200.0;7.0;2.5E-01'])).toMatchObject({
    rows: [{ status: 200, size: 7, duration: 250 }],
    notices: [],
  });
  expect(read([header, '/a;200;1.234;0,25'])).toMatchObject({
    rows: [{ size: null, bytes: 1.234, request_time: '0,25' }],
    notices: [expect.stringContaining("'1.234'"), expect.stringContaining("'0,25'")],
  });
});

test('every column gets a name of its own', () => {
  expect(read(['a,,A,a,line', '1,2,3,4,5']).rows).toEqual([{ a: 1, column2: 2, A_: 3, a__: 4, line_: 5, line: 2 }]);
});

test('prose and tables without a header are not taken for CSV', () => {
  expect(() => read(['Dear all, good morning', 'the server is down, again', 'sorry'])).toThrow(/not recognised/);
  expect(() => read([`${time},a,1`, `${time},b,2`])).toThrow(/not recognised/);
  expect(read(['n', '1'], { format: 'csv' }).rows).toEqual([{ n: 1, line: 2 }]);
});

test('an irregular table is known by its name', () => {
  const { rows, notices } = read('page,2024,2025\n/a,1,2', {}, { name: 'views.csv.gz' });
  expect(rows).toMatchObject([{ page: '/a', 2024: 1, 2025: 2 }]);
  expect(notices).toEqual([expect.stringContaining("'page,2024,2025'")]);
  expect(read('page\n/a', {}, { name: 'pages.CSV' }).rows).toMatchObject([{ page: '/a' }]);
  expect(() => read('1,2\n3,4', {}, { name: 'bare.csv' })).toThrow('not recognised');
});

test.each(['Exported by Ann, on Monday, for review', 'Period,2025-02-01,2025-02-03,UTC'])(
  'a title as wide as the table is no header: %s',
  (title) => {
    const { rows } = read([title, 'time,response,url', '2025-02-03T10:00:00Z,200,/a']);
    expect(rows).toMatchObject([{ time: '2025-02-03T10:00:00Z', status: 200, url: '/a', line: 3 }]);
  },
);
