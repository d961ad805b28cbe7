import { describe, expect, test } from 'vitest';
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
    notices: ["'1.234'", "'0,25'", 'thousands'].map((part) => expect.stringContaining(part)),
  });
});

test('a point that may group thousands gets a notice', () => {
  const noticesOf = (separator: string, ...values: string[]) =>
    read([`level${separator}count`, ...values.map((value) => `info${separator}${value}`)]).notices;
  for (const doubtful of [noticesOf(';', '1.234'), noticesOf('\t', '3', '1.200')]) {
    expect(doubtful).toEqual([expect.stringContaining('thousands')]);
  }
  expect([noticesOf(';', '1.234', '0.125'), noticesOf(',', '3', '1.234'), noticesOf(',', '1.200')].flat()).toEqual([]);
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

describe('a zone in a cell of its own', () => {
  const table = (name: string, ...zones: string[]) => [
    `time,${name},n`,
    ...zones.map((zone) => `2025-02-03 11:00:00,${zone},1`),
  ];
  const hours = ({ rows }) => rows.map((row) => row.time.slice(11, 16));

  test('is applied to the time beside it', () => {
    const found = read(table('Time Zone', '+01:00', '-0530', 'UTC', 'EST', 'Asia/Tokyo', 'GMT+2', '', '-'));
    expect(hours(found)).toEqual(['10:00', '16:30', '11:00', '16:00', '02:00', '09:00', '11:00', '11:00']);
    expect(found.notices).toEqual([expect.stringContaining("'Time Zone'")]);
    expect(hours(read(table('offset', '+01:00')))).toEqual(['10:00']);
  });

  test('also with a separate date, or --time-format', () => {
    expect(read(['date,time,tz', '2025-02-03,11:00:00,CET']).rows).toMatchObject([{ time, tz: 'CET' }]);
    expect(read(['time,tz', '11h00 03/02/25,+1'], { timeFormat: '%Hh%M %d/%m/%y' }).rows).toMatchObject([{ time }]);
  });

  test('does not move a time that has its own', () => {
    expect(read(['time,tz', `${time},+01:00`, '1738576800,+01:00'])).toMatchObject({
      rows: [{ time }, { time }],
      notices: [],
    });
  });

  test.each([
    ['zone', 'us-east-1'],
    ['zone', 'dmz'],
    ['offset', '-1'],
    ['offset', '1200'],
  ])('%s: %s is something else', (name, value) => {
    const found = read(table(name, value));
    expect([hours(found), found.notices]).toEqual([['11:00'], []]);
  });

  test.each(['-300', '60', 'Pacific Standard Time'])('%s is not guessed at', (value) => {
    const found = read(table('timezone', value));
    expect([hours(found), found.notices]).toEqual([['11:00'], [expect.stringContaining('not applied')]]);
    expect(read(table('tz', 'Z', 'Z', 'Z', 'Z', value)).rejects).toMatchObject([
      { line: 6, reason: expect.stringContaining('zone') },
    ]);
  });
});

describe('stray quotes', () => {
  const tsv = (...rows: string[][]) =>
    read(
      rows.map((cells) => cells.join('\t')),
      { format: 'tsv' },
    );

  test.each([
    ['time', time],
    ['id', 'a'],
  ])('in TSV are text, and join neither rows nor cells: with a first column %s', (name, first) => {
    const notes = [
      ['"open', 'x'],
      ['between', 'x'],
      ['closed"', 'x'],
      ['x', '"last'],
      ['x', 'too"'],
      ['"two', 'cells"'],
    ];
    const { rows, rejects } = tsv([name, 'a', 'b'], ...notes.map((cells) => [first, ...cells]));
    expect([rows.map(({ a, b }) => [a, b]), rejects]).toEqual([notes, []]);
  });

  test('in TSV leave real quoted cells whole', () => {
    const trace = 'Error: no\n\tat main\n\tat start';
    expect(read(`time\tmessage\n${time}\t"${trace}"\n${time}\t"a\tb"`).rows).toMatchObject([
      { message: trace },
      { message: 'a\tb' },
    ]);
    expect(read(`message\ttime\n"a\nb"\t${time}`).rows).toMatchObject([{ message: 'a\nb', time }]);
  });

  test('in CSV make a valid cell, with a notice if it seems to hold a row', () => {
    const { rows, notices } = read(['time,note,n', `${time},"open,1`, `${time},closed",2`]);
    expect([rows.length, notices]).toEqual([1, [expect.stringContaining('stray quote')]]);
    expect(read(['time,note,n', `${time},"one, two`, 'three, four",2']).notices).toEqual([]);
  });
});
