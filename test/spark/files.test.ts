import { appendFileSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseZone } from '../../src/plan/zone.js';
import { examples, hit } from '../ingest/formats/lines.js';
import { fileWith, folderWith } from '../support/files.js';
import { openSession, values } from '../support/session.js';
import { expectSameRows, onBoth, readAlike } from './support/both.js';

const hits = (...urls: string[]) => urls.map((url) => `${hit(url)}\n`).join('');

test('a folder gives its access logs, oldest first, under the names that they have locally', async () => {
  const folder = folderWith({
    'access.log': hits('/now'),
    'access.log.1': `${hits('/one')}cut sho`,
    'access.log.10.gz': Buffer.concat([gzipSync(hits('/ten')), gzipSync(hits('/ten again'))]),
    'empty.log': '',
    'error.log': `${examples['nginx-error'].lines[0]}\n`,
    'in side/a+b %41 [é].log': `${examples.elb.lines[0]}\n`,
    'notes.txt': 'nothing to see\n',
  });
  const { rows, notices } = await readAlike([relative('.', folder)]);
  expect(rows.slice(0, 4).map((row) => row.url)).toEqual(['/ten', '/ten again', '/one', '/now']);
  expect(notices.join()).toMatch(/left out .*error\.log/);
});

test('globs, file: addresses and names that look like globs', async () => {
  const folder = folderWith({ 'a1.log': hits('/1'), 'a2.log': `\n${hits('/2')}`, 'b[1].log': hits('/b') });
  const { readText } = await openSession();
  const lines = await (await readText([join(folder, 'b[1].log'), `file://${folder}/a*.log`])).collect();
  expect(lines.map(({ file, line, value }) => [file, line, value])).toEqual([
    [join(folder, 'b[1].log'), 1, hit('/b')],
    [`file://${folder}/a1.log`, 1, hit('/1')],
    [`file://${folder}/a2.log`, 1, ''],
    [`file://${folder}/a2.log`, 2, hit('/2')],
  ]);
});

test('lines keep their numbers and order across the blocks of a file', async () => {
  const count = 45_000;
  const path = fileWith(
    Array.from({ length: count }, (_, index) => `${index + 1} ${'x'.repeat(index % 200)}\n`).join(''),
  );
  const { readText } = await openSession();
  const lines = await (await readText(path)).collect();
  expect(lines).toHaveLength(count);
  expect(lines.filter(({ value, line }, index) => parseInt(value) !== line || line !== index + 1)).toEqual([]);
});

test('--encoding, --strict and a line past the limit', async () => {
  const path = fileWith(Buffer.from(`${hits('/\xe4\xe0')}broken\n${hits(`/${'x'.repeat(5 << 20)}`)}`, 'latin1'));
  const { rows, rejects } = await readAlike([path], { encoding: 'windows-1251' });
  expect(rows.map((row) => row.url)).toEqual(['/да']);
  expect(rejects[1].reason).toContain('longer than');
  await expect(openSession([path], { read: { strict: true } })).rejects.toThrow(/access\.log:2: .*--strict.*broken/);
});

test('a file is never read from what another load cached', async () => {
  const path = fileWith(hits('/a'));
  const { logs, readLogs } = await openSession([path]);
  appendFileSync(path, hits('/b'));
  expect(await values((await readLogs(path)).select('url'))).toEqual(['/a', '/b']);
  expect(await values(logs.select('url'))).toEqual(['/a']);
});

test('paths and files that Spark cannot read get a reason', async () => {
  const folder = folderWith({
    '_hidden.log': hits('/a'),
    'packed.log': gzipSync(hits('/a')),
    'cut.log.gz': gzipSync(hits('/a', '/b')).subarray(0, -12),
    'empty.log': '',
  });
  const { session } = await openSession();
  const reasons = {
    'missing.log': /finds nothing at .*missing\.log/,
    '*.nothing': /finds nothing/,
    '**/*.log': /give the folder/,
    '_hidden.log': /skips names that begin with _/,
    'packed.log': /compressed with gzip.*rename/,
    'cut.log.gz': /cut\.log\.gz.*cut short or damaged/,
    'empty.log': /empty\.log is empty/,
  };
  for (const [name, reason] of Object.entries(reasons))
    await expect(session.open([join(folder, name)])).rejects.toThrow(reason);
  await expect(session.open(['-'])).rejects.toThrow(/standard input/);
});

test('Parquet that is saved here or on the cluster reads back the same on both engines', async () => {
  const folder = folderWith();
  const { logs, sql } = await openSession([fileWith(hits('/c', '/a', '/b'))]);
  await logs.save(join(folder, 'here.parquet'));
  await logs.sort('url').save(`file://${folder}/there`);
  await expect(logs.save(`file://${folder}/there`)).rejects.toThrow(/exists/);
  expect(readdirSync(join(folder, 'there'))).toContain('_SUCCESS');

  expect((await readAlike([join(folder, 'here.parquet')])).rows).toEqual(await logs.collect());
  const { local, spark } = await onBoth([join(folder, 'there')], (opened) => opened.logs.collect());
  expectSameRows(spark, local);
  expect(spark.map((row) => row.url)).toEqual(['/a', '/b', '/c']);
  expect(await values(sql`select count(*) from logs`)).toEqual([3]);
});

test('Parquet of other writers: narrow types, and times without a zone', async () => {
  const path = join(folderWith(), 'a +b.data');
  const { Database } = await import('../../src/engine/duckdb/database.js');
  const { session } = await openSession();
  const database = await Database.open();
  const row = `TIMESTAMP '2025-07-03 12:00:00.5' AS time, 404::SMALLINT AS status, 1.5::DECIMAL(4,2) AS n, 'x' AS line, {a: 1} AS s`;
  await database.execute(`COPY (SELECT ${row}) TO '${path}' (FORMAT parquet)`, session.watcher);
  database.close();
  const { rows } = await readAlike([path], { zone: parseZone('Europe/Paris') });
  expect(rows).toMatchObject([{ time: new Date('2025-07-03T10:00:00.5Z'), n: 1.5, line_: 'x', s: { a: 1 }, line: 1 }]);
});
