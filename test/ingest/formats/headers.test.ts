import { describe, expect, test } from 'vitest';
import { time } from './lines.js';
import { read } from './read.js';

describe('a list in one column does not decide the separator', () => {
  const marks = [',', '\t', ';', '|'];
  const pairs = marks.flatMap((outer) => marks.filter((inner) => inner !== outer).map((inner) => [outer, inner]));

  test.each(pairs)('%j around %j', (outer, inner) => {
    const [web, db] = [['prod', 'eu', 'nginx'].join(inner), ['prod', 'us', 'pg'].join(inner)];
    const table = [`host${outer}tags`, `web1${outer}${web}`, `db${outer}${db}`];
    for (const lines of [table, ['Servers', ...table]]) {
      for (const options of [{}, { format: 'csv' }]) {
        expect(read(lines, options)).toMatchObject({
          rows: [
            { host: 'web1', tags: web },
            { host: 'db', tags: db },
          ],
          notices: [],
        });
      }
    }
  });

  test('nor does one in a quoted cell', () => {
    expect(read('id,note\n1,"x\na;b;c\nd;e;f\ng;h;i"').rows).toMatchObject([{ id: 1 }]);
  });

  test('--format tsv means tabs, unless there is none and the header has another separator', () => {
    expect(read('a,b\n1,2', { format: 'tsv' }).rows).toMatchObject([{ a: 1, b: 2 }]);
    expect(read('tags\na,b\nc,d', { format: 'tsv' }).rows).toMatchObject([{ tags: 'a,b' }, { tags: 'c,d' }]);
    expect(read('a,b,c\td\n1,2,3\t4', { format: 'tsv' }).rows).toMatchObject([{ 'a,b,c': '1,2,3', d: 4 }]);
  });

  test.each(['Sales,February\nitem;price', 'Sales, February\nitem;price, net;n'])('a title stays one: %j', (top) => {
    expect(read(`${top}\nx;1,5;\ny;2,5;\nz;3,5;`).rows).toMatchObject([{ item: 'x' }, { item: 'y' }, { item: 'z' }]);
  });
});

describe('key=value pairs in a cell', () => {
  test.each([
    'level,message\nINFO,user=bob ok=1\nWARN,user=al ok=0',
    'message;level\nuser=bob ok=1;INFO\nuser=al ok=0;WARN',
    `time,level,message\n${time},INFO,user=bob ok=1\n${time},WARN,user=al ok=0`,
  ])('are its text: %j', (text) => {
    expect(read(text)).toMatchObject({
      name: 'csv',
      rows: [
        { level: 'INFO', message: 'user=bob ok=1' },
        { level: 'WARN', message: 'user=al ok=0' },
      ],
    });
  });

  test('are not logfmt in short rows either', () => {
    const { rows } = read('level,message,more\nINFO,a=1 b=2\nWARN,a=3 b=4', {}, { name: 'app.csv' });
    expect(rows).toMatchObject([{ message: 'a=1 b=2', more: null }, { level: 'WARN' }]);
  });

  test.each(['', 'Starting, please wait\n'])('logfmt may hold lists: after %j', (banner) => {
    expect(read(`${banner}n=1 tags=a,b\nn=2 tags=c,d`).rows).toMatchObject([{ tags: 'a,b' }, { tags: 'c,d' }]);
  });
});

describe('a line as wide as the header', () => {
  test.each([
    ['Report,generated today\nname,count\nx,1\ny,2', { name: 'x', count: 1 }, 0],
    ['Report,2025-02-03\nname,count\nx,1\ny,2', { name: 'x', count: 1 }, 0],
    [`Report,today\ntime,who\n${time},x`, { time, who: 'x' }, 0],
    ['Report,today\nfruit,weight\nx,1\ny,2', { fruit: 'x', weight: 1 }, 1],
    ['Report,today\nAuthor,ops\nname,count\nx,1\ny,2', { name: 'x', count: 1 }, 1],
    ['Fruit\nkind,colour\napple,red', { kind: 'apple' }, 1],
  ])('is a title: %j', (text, first, doubts) => {
    const { rows, notices } = read(text);
    expect(rows[0]).toMatchObject(first);
    expect(notices).toEqual(Array(doubts).fill(expect.stringContaining('as a title')));
  });

  test.each([
    ['fruit,weight\nx,N/A\ny,2\nz,3', { weight: 'N/A' }, 0],
    ['key,value\nserver,web\nworkers,4', { key: 'server' }, 0],
    ['fruit,colour\napple,red\nlime,green', { fruit: 'apple' }, 0],
    ['fruit,weight\nx,1\nfruit,weight\ny,2', { weight: 1 }, 0],
    ['fruit,weight\nx,1\napple,heavy\ny,2', { fruit: 'x' }, 0],
    ['who,version\nbob,latest\nal,1.2\ncy,1.3', { who: 'bob' }, 1],
    ['fruit,grade\nx,good\ny,bad\nz,3', { grade: 'good' }, 1],
    ['Report,generated today\nname,city\nx,Paris', { Report: 'name' }, 1],
  ])('is a row: %j', (text, first, doubts) => {
    const { rows, notices } = read(text);
    expect(rows[0]).toMatchObject(first);
    expect(notices).toEqual(Array(doubts).fill(expect.stringContaining('as a row')));
  });
});

describe("Exchange's #Fields", () => {
  const block = (fields: string) => ['#Software: Microsoft Exchange Server', `#Date: ${time}`, `#Fields: ${fields}`];
  const log = [...block('date-time,event-id,subject'), `${time},SEND,"a, b"`];
  const row = { time, 'event-id': 'SEND', subject: 'a, b' };

  test('name the columns, also when they come again', () => {
    expect(read([...log, ...log])).toMatchObject({ rows: [row, row], rejects: [], notices: [] });
    expect(read(['date-time,event-id,subject', ...log])).toMatchObject({ rows: [row], rejects: [] });
  });

  test('do not lend their names to the rows under other fields', () => {
    expect(read([...log, ...block('date-time,subject,event-id'), `${time},c,FAIL`, ...log])).toMatchObject({
      rows: [row, row],
      rejects: [{ line: 8, reason: expect.stringContaining('#Fields') }],
    });
  });
});
