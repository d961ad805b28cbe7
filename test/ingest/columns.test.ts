import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { stringLiteral } from '../../src/engine/duckdb/quoting.js';
import { MAX_COLUMNS } from '../../src/ingest/formats/limits.js';
import { parseZone } from '../../src/plan/zone.js';
import { fileWith, folderWith } from '../support/files.js';
import { database, hit, hits, load, newWatcher, open, query } from './support.js';

const jsonLines = (records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const typesOf = (schema: readonly { name: string; type: string }[]) =>
  Object.fromEntries(schema.map(({ name, type }) => [name, type]));

async function parquetOf(select: string) {
  const path = join(folderWith(), 'rows[1].parquet');
  await (await database).execute(`COPY (${select}) TO ${stringLiteral(path)}`, newWatcher());
  return path;
}

describe('the union of columns', () => {
  test('a surprise in a later piece widens its column, and a late column is null before it', async () => {
    const usual = jsonLines(Array.from({ length: 150_000 }, (_, n) => ({ stays: n, float: n, text: n, flag: true })));
    const { logs } = await open(
      fileWith(usual + jsonLines([{ stays: -1, float: 0.5, text: '007', flag: false, late: 'x' }])),
    );
    expect(typesOf(logs.schema)).toMatchObject({ stays: 'integer', float: 'float', text: 'string', flag: 'boolean' });
    expect(
      await query(`SELECT * EXCLUDE (file, __part, __position) FROM (${logs.sql}) WHERE line IN (8, 150001)`),
    ).toEqual([
      [7, 7, '7', true, null, 8],
      [-1, 0.5, '007', false, 'x', 150_001],
    ]);
  });

  test('a column that first appears after a full row group', async () => {
    const { logs } = await open(fileWith(`${hits(70_000)}shop.example.com:80 ${hit('/v')}`), { encoding: 'latin1' });
    expect(await query(`SELECT count(*), count(vhost), max(vhost) FROM (${logs.sql})`)).toEqual([
      [70_001, 1, 'shop.example.com'],
    ]);
  });

  test('files that disagree on a type lose nothing, and names that differ in case stay apart', async () => {
    const { rows, schema } = await load([
      fileWith(hit('/a')),
      fileWith(jsonLines([{ status: 'queued', id: 1 }])),
      fileWith(jsonLines([{ ID: 'x', 'a"b': 2 }])),
    ]);
    expect(rows).toMatchObject([
      { status: '200', id: null },
      { status: 'queued', id: 1, ID: null },
      { id: null, ID: 'x', 'a"b': 2 },
    ]);
    expect(schema.find(({ name }) => name === 'size')).toEqual({ name: 'size', type: 'integer', unit: 'bytes' });
    expect(schema.slice(-2).map(({ name }) => name)).toEqual(['file', 'line']);
  });

  test('the limit on columns holds for the file, not for each piece', async () => {
    const keys = (prefix: string) => Array.from({ length: 600 }, (_, n) => ({ [prefix + n]: n }));
    const filler = Array(500).fill({ message: 'x'.repeat(10_000) });
    const { logs, summary } = await open(fileWith(jsonLines([...filler, ...keys('a'), ...filler, ...keys('b')])));
    expect(logs.schema).toHaveLength(MAX_COLUMNS + 2);
    expect(summary.rejects).toBe(1201 - MAX_COLUMNS);
  });

  test('a log with a header and no rows has its columns', async () => {
    const { rows, schema } = await load(fileWith('#Version: 1.0\n#Fields: date time c-ip sc-status\n'));
    expect(rows).toEqual([]);
    expect(typesOf(schema)).toMatchObject({ host: 'string', time: 'time', status: 'integer', line: 'integer' });
  });

  test('filters and projections reach the scan of the segments', async () => {
    const { logs } = await open([
      fileWith(hit('/a').replace('200', '404') + hits(3)),
      fileWith(`a.example:80 ${hit('/b')}`),
    ]);
    const connection = await (
      await database
    ).execute(`EXPLAIN SELECT url FROM (${logs.sql}) WHERE status = 404`, newWatcher());
    const plan = String((await connection.getRows())[0][1]);
    expect(plan).toMatch(/Filters:[^]*status=404/);
    expect(plan).not.toContain('agent');
  });
});

describe('Parquet', () => {
  test('is read beside text logs, in order, with times in the given zone', async () => {
    const parquet = await parquetOf(
      `SELECT TIMESTAMP '2025-07-01 12:00:00' AS time, 404::SMALLINT AS status, 'mine' AS file, 1.5::DECIMAL(4, 1) AS x`,
    );
    const { rows, summary, schema } = await load([fileWith(hit('/a')), parquet, fileWith(hit('/b'))], {
      zone: parseZone('Europe/Paris'),
    });
    const time = new Date('2025-07-01T10:00:00Z');
    expect(rows).toMatchObject([
      { url: '/a' },
      { time, status: 404, file_: 'mine', x: 1.5, file: parquet, line: 1 },
      { url: '/b' },
    ]);
    expect(summary).toMatchObject({
      formats: ['combined', 'parquet'],
      rows: 3,
      lines: 3,
      span: [expect.any(Number), +time],
    });
    expect(schema.find(({ name }) => name === 'status')).toMatchObject({ label: 'status' });
    expect((await load(parquet, { zone: parseZone('+05:45') })).rows[0].time).toEqual(new Date('2025-07-01T06:15:00Z'));
  });

  test('saved logs come back as they were', async () => {
    const path = fileWith(`\n${hits(3)}`);
    const parquet = await parquetOf(`SELECT * EXCLUDE (__part, __position) FROM (${(await open(path)).logs.sql})`);
    const [original, reread] = [await load(path), await load(parquet)];
    expect([reread.schema, reread.rows]).toEqual([original.schema, original.rows]);
  });
});
