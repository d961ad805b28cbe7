import { describe, expect, test } from 'vitest';
import { fileWith } from '../support/files.js';
import { onSpark, openSession, tuples, values } from '../support/session.js';
import { smallLog } from '../support/small-log.js';

const { logs, desc, F, frame, sql, readLogs, readText, notices } = await openSession([smallLog()]);

describe('sql', () => {
  test('knows logs and rejects by name, and frames by interpolation', async () => {
    const errors = logs.filter('status >= 400');
    const query = sql`select (select count(*) from logs) a, (select count(*) from rejects) b, (select count(*) from ${errors}) c;`;
    expect(await query.collect()).toEqual([{ a: 5, b: 1, c: 3 }]);
  });

  test('binds values', async () => {
    const hostile = `'; drop table logs; -- \\`;
    const time = new Date('2025-07-01T04:15:00Z');
    const query = sql`select ${hostile} as t, line from logs where time > ${time} and size < ${5e9} and status in ${[500, 200]}`;
    expect(await tuples(query)).toEqual([[hostile, 3]]);
    expect((await query.explain()).replace(/^--.*/gm, '')).not.toContain('drop table');
    expect(await sql`select * from logs where status in ${[]}`.count()).toBe(0);
  });

  test('reads a bound Date in the display zone', async () => {
    expect(await values(sql`select hour(${new Date('2025-07-01T12:00:00Z')}) as h`)).toEqual([8]);
  });

  test('gives groups and ties a definite order', async () => {
    expect(await values(sql`select count(*), status from logs group by status limit 3`)).toEqual([404, 408, 500]);
    expect(await tuples(sql`select status, count(*) n from logs group by 1 order by n desc limit 2 -- two`)).toEqual([
      [200, 2],
      [404, 1],
    ]);
  });

  test('is a frame like any other, with times in the display zone', async () => {
    const query = sql`with t as (select hour(time) as h, time, 1.5 as d from logs) select * from t`;
    expect(await tuples(query.sort(desc('time')).select('h', 'd', F.hour('time')).limit(1))).toEqual([[9, 1.5, 9]]);
  });

  test.skipIf(onSpark)('keeps the order of a frame, and its backslashes', async () => {
    expect(await values(sql`select line from ${logs.sort(desc('line'))} where regexp_matches(host, '^\w\.')`)).toEqual([
      6, 5, 3, 2, 1,
    ]);
  });

  test.skipIf(onSpark)('does not pass off a failed stream as whole', async () => {
    const failing = sql`select case when i = 3000000 then error('late failure') else i end as n from range(4000000) t(i)`;
    await expect(async () => {
      for await (const batch of (await failing.table()).batches()) void batch;
    }).rejects.toThrow('late failure');
  });
});

test('frame takes objects, pairs and values, as they are at the call', async () => {
  const rows = [
    { n: 1, when: new Date(5) },
    { n: 2.5, tags: ['a'] },
  ];
  const made = frame(rows);
  rows[0].n = 9;
  expect(await made.collect()).toEqual([
    { n: 1, when: new Date(5), tags: null },
    { n: 2.5, when: null, tags: ['a'] },
  ]);
  expect(await frame(new Map([['k', 1]])).collect()).toEqual([{ key: 'k', value: 1 }]);
  expect(await values(frame(['\ufeffmarked', 'x']))).toEqual(['\ufeffmarked', 'x']);
});

test('readText gives every line', async () => {
  expect(await tuples(readText(fileWith('one\n\nthree')).drop('file'))).toEqual([
    ['one', 1],
    ['', 2],
    ['three', 3],
  ]);
});

describe('readLogs', () => {
  test('tells of its rejects, and offers them', async () => {
    expect(await values(readLogs(smallLog()).rejects.select('line'))).toEqual([4]);
    expect(notices.at(-1)).toMatch(/^Rejected 1 of 6 lines/);
  });

  test('shows in its own tz where one is given', async () => {
    expect(await values(readLogs(smallLog(), { tz: 'UTC' }).select(F.hour('time')).limit(1))).toEqual([3]);
  });

  test('turns the groups of a pattern into columns', async () => {
    const file = fileWith('2025-02-03T10:00:00Z job=007 took=41\n2025-02-03T10:00:01Z job=12 took=5.5\n');
    const jobs = readLogs(file, { pattern: /^(?<time>\S+) job=(?<job>\S+) took=(?<ms>\S+)$/ });
    expect(await tuples(jobs.select('time', 'job', 'ms'))).toEqual([
      [new Date('2025-02-03T10:00:00Z'), '007', 41],
      [new Date('2025-02-03T10:00:01Z'), '12', 5.5],
    ]);
  });
});
