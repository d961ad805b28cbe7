import { afterAll } from 'vitest';
import { Database } from '../../src/engine/duckdb/database.js';
import { openLogs, openText } from '../../src/engine/duckdb/segments.js';
import type { ReadOptions } from '../../src/ingest/options.js';
import type { Table } from '../../src/plan/table.js';

export const database = Database.open();
afterAll(async () => (await database).close());

export const hit = (url: string, stamp = '03/Feb/2025:10:00:00 +0000') =>
  `192.0.2.1 - - [${stamp}] "GET ${url} HTTP/1.1" 200 7 "-" "Heron/1"\n`;

/** Lines for the URLs `${prefix}0`, `${prefix}1` and so on. */
export const hits = (count: number, prefix = '/') => Array.from({ length: count }, (_, i) => hit(prefix + i)).join('');

export function newWatcher(signal = new AbortController().signal) {
  const notices: string[] = [];
  const steps: [number, number][] = [];
  return {
    signal,
    notices,
    steps,
    notice: (message: string) => void notices.push(message),
    progress: (_label: string, done: number, total: number) => void steps.push([done, total]),
  };
}

export async function query(sql: string) {
  const rows: unknown[][] = [];
  for await (const { length, columns } of (await database).run({ sql }, newWatcher())) {
    for (let row = 0; row < length; row++) rows.push(columns.map((values) => values[row]));
  }
  return rows;
}

/** In the order of a plain scan. */
export async function rowsOf({ sql, schema }: Table) {
  return (await query(sql)).map((row) => Object.fromEntries(schema.map(({ name }, index) => [name, row[index]])));
}

export async function open(paths: string | string[], options: ReadOptions = {}) {
  const watcher = newWatcher();
  return { ...(await openLogs(database, [paths].flat(), options, watcher)), notices: watcher.notices };
}

export async function load(paths: string | string[], options: ReadOptions = {}) {
  const { logs, rejects, ...opened } = await open(paths, options);
  const rows = await rowsOf(logs);
  return { ...opened, schema: logs.schema, rows, urls: rows.map(({ url }) => url), rejects: await rowsOf(rejects) };
}

export async function loadText(paths: string | string[], options: ReadOptions = {}) {
  return rowsOf(await openText(database, [paths].flat(), options, newWatcher()));
}
