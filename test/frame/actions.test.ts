import { linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fileWith, folderWith } from '../support/files.js';
import { onSpark, openSession, tuples } from '../support/session.js';
import { smallLog } from '../support/small-log.js';

const log = smallLog();
const folder = folderWith();
const { logs, F, frame, sql, readText, display, session, shown } = await openSession([log], { outputFolder: folder });
const saved = (name) => readFileSync(join(folder, name), 'utf8');
const numbers = (count) => sql(`select * from range(${count})`);

test('count, take, first and for await agree', async () => {
  const streamed = [];
  for await (const row of logs) streamed.push(row);
  expect(streamed.map(({ line }) => line)).toEqual([1, 2, 3, 5, 6]);
  expect(await logs.count()).toBe(5);
  expect(await logs.take(2)).toEqual(streamed.slice(0, 2));
  expect(await logs.first()).toMatchObject({ time: new Date('2025-07-01T03:30:00Z'), query: 'x=1', user: null });
});

test('collect refuses past a million rows and names the way out', async () => {
  await expect(numbers(1_000_001).collect()).rejects.toThrow(/1,000,001 rows.*for await.*save\(\)/);
});

describe('display', () => {
  test('keeps its order without await, and shows values as they were', async () => {
    shown.length = 0;
    const list = [1];
    display(logs.count());
    display(list);
    list.push(2);
    logs.select('line').show({ rows: 1 });
    session.inOrder(() => shown.push('last'));
    await session.settle();
    expect(shown).toEqual(['5\n', '[ 1 ]\n', expect.stringMatching(/^line\n.*\n {3}1\n.*5 rows/), 'last']);
  });

  test('printSchema lists types and units', async () => {
    logs.select('time', 'size').printSchema();
    await session.settle();
    expect(shown.at(-1)).toMatch(/time +time\nsize +integer \(bytes\)/);
  });

  test('a failure ends the displays after it, and only those', async () => {
    shown.length = 0;
    display(Promise.reject(new Error('first')));
    display('dropped');
    await expect(session.settle()).rejects.toThrow('first');
    display('next');
    await session.settle();
    expect(shown).toEqual(['next\n']);
  });
});

test('an action that nobody awaits fails the cell, and one that was caught does not', async () => {
  void logs.save('x.unknown');
  await expect(session.settle()).rejects.toThrow(/end its name in .csv/);
  await logs.save('x.unknown').catch(() => undefined);
  await expect(session.settle()).resolves.toBeUndefined();
});

test('an interrupt stops a query, and the next one runs', async () => {
  const endless = sql(`select count(*) from range(1000000000000) t(i) where i % 7 = 8 - i % 2`);
  await endless.columns();
  const running = endless.collect();
  setTimeout(() => session.interrupt(), 300);
  await expect(running).rejects.toThrow('interrupted');
  expect(await logs.count()).toBe(5);
});

describe('save', () => {
  const rows = frame([
    { text: '=1+1', n: -1 },
    { text: 'a,"b"', n: null },
  ]);

  test('writes each type of text file', async () => {
    for (const type of ['csv', 'tsv', 'json', 'jsonl', 'md', 'txt']) await rows.save(`deep/rows.${type}`);
    expect(saved('deep/rows.csv')).toMatch(/^text,n\r?\n'=1\+1,-1\r?\n"a,""b""",\r?\n$/);
    expect(saved('deep/rows.tsv')).toContain(`'=1+1\t-1`);
    expect(JSON.parse(saved('deep/rows.json'))).toEqual(await rows.collect());
    expect(saved('deep/rows.jsonl')).toMatch(/^{"text":"=1\+1","n":-1}\n/);
    expect(saved('deep/rows.md')).toMatch(/^\| text \| n \|/);
    expect(saved('deep/rows.txt')).toContain('a,"b"');
  });

  test('writes Parquet that reads back the same', async () => {
    const some = logs.select('host', 'time', 'size');
    await some.save('rows.parquet');
    const local = await openSession([join(folder, 'rows.parquet')], { engine: undefined });
    expect(await tuples(local.logs.select('host', 'time', 'size'))).toEqual(await tuples(some));
  });

  test('writes a sum to Parquet as an exact integer', async () => {
    await frame([2n ** 60n, 1n])
      .agg({ total: F.sum('value') })
      .save('sum.parquet');
    const local = await openSession([join(folder, 'sum.parquet')], { engine: undefined });
    expect(await tuples(local.logs.select('total'))).toEqual([[2n ** 60n + 1n]]);
  });

  test('is never cut short', async () => {
    await numbers(70_000).save('many.csv');
    expect(saved('many.csv').trim().split(/\s+/).slice(-2)).toEqual(['69998', '69999']);
  });

  test.skipIf(onSpark)('leaves the old file, and nothing else, when it fails half-way', async () => {
    const target = fileWith('old', 'kept.csv');
    const failing = sql`select case when i = 900000 then error('late failure') else i end as n from range(1000000) t(i)`;
    await expect(failing.save(target)).rejects.toThrow('late failure');
    expect(readFileSync(target, 'utf8')).toBe('old');
    expect(readdirSync(dirname(target))).toEqual(['kept.csv']);
  });

  test('refuses to overwrite a loaded log, by whatever name', async () => {
    linkSync(log, join(folder, 'alias.txt'));
    await expect(logs.save('alias.txt')).rejects.toThrow(/one of the loaded logs/);
    const text = fileWith('line\n', 'notes.txt');
    await expect(readText(text).save(text)).rejects.toThrow(/one of the loaded logs/);
    expect(readFileSync(text, 'utf8')).toBe('line\n');
  });

  test('names the file that it cannot write', async () => {
    writeFileSync(join(folder, 'plain'), '');
    await expect(rows.save('plain/rows.csv')).rejects.toThrow(
      /^cannot write plain\/rows.csv: a part of that path is a file/,
    );
  });
});
