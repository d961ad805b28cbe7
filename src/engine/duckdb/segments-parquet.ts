import type { LoadedFile, Tally } from '../../ingest/accounting.js';
import type { Watcher } from '../../ingest/options.js';
import { InterruptedError, LognbError } from '../../plan/errors.js';
import { accessColumns, optionalAccessColumns, originColumns } from '../../plan/log-columns.js';
import type { Column, Value } from '../../plan/schema.js';
import type { Zone } from '../../plan/zone.js';
import type { Database } from './database.js';
import { identifier, stringLiteral, typeNames } from './quoting.js';
import { pathLiteral, type Scan } from './segments-table.js';

const known = [...accessColumns, ...optionalAccessColumns];

async function rowsOf(database: Database, sql: string, watcher: Watcher): Promise<Value[][]> {
  const rows: Value[][] = [];
  for await (const { length, columns } of database.run({ sql }, watcher)) {
    for (let row = 0; row < length; row++) rows.push(columns.map((values) => values[row]));
  }
  return rows;
}

/** A column as the engine's one SQL type for its kind. A time without an offset is read in `zone`. */
function normalised({ name, type }: Column, sqlType: Value, zone: Zone | undefined): string {
  const value = identifier(name);
  if (type === 'other') return value;
  if (type !== 'time' || String(sqlType).includes('TIME ZONE')) return `CAST(${value} AS ${typeNames[type]})`;
  const clock = `CAST(${value} AS TIMESTAMP)`;
  if (zone && zone.fixedMinutes === undefined) return `timezone(${stringLiteral(zone.name)}, ${clock})`;
  return `make_timestamptz(epoch_us(${clock}) - ${(zone?.fixedMinutes ?? 0) * 60_000_000})`;
}

async function read(
  database: Database,
  file: LoadedFile,
  zone: Zone | undefined,
  watcher: Watcher,
): Promise<{ scan: Scan; tally: Tally }> {
  const from = `read_parquet(${pathLiteral(file.path)}, hive_partitioning = false)`;
  const schema = await database.describe({ sql: `SELECT * FROM ${from}` }, watcher);
  const sqlTypes = await rowsOf(database, `SELECT column_type FROM (DESCRIBE SELECT * FROM ${from})`, watcher);
  const all = schema.map((found, index) => ({
    column: known.find(({ name, type }) => name === found.name && type === found.type) ?? found,
    sql: normalised(found, sqlTypes[index][0], zone),
  }));

  // Rows that lognb saved still say which log and line they came from.
  const [ownFile, ownLine] = originColumns.map((origin) =>
    all.slice(-2).find(({ column }) => column.name === origin.name && column.type === origin.type),
  );
  const saved = ownFile && ownLine;
  const columns = (saved ? all.slice(0, -2) : all).map(({ column, ...value }) => ({
    ...value,
    column: originColumns.some(({ name }) => name === column.name) ? { ...column, name: `${column.name}_` } : column,
  }));
  const scan = {
    from,
    columns,
    file: saved ? ownFile.sql : stringLiteral(file.name),
    line: saved ? ownLine.sql : 'file_row_number + 1',
    files: 1,
    position: 'file_row_number',
  };

  const time = columns.find(({ column }) => column.name === 'time' && column.type === 'time')?.sql ?? 'NULL';
  const [[count, first, last]] = await rowsOf(
    database,
    `SELECT count(*), min(${time}), max(${time}) FROM ${from}`,
    watcher,
  );
  const span = first instanceof Date && last instanceof Date ? ([first.getTime(), last.getTime()] as const) : undefined;
  return { scan, tally: { lines: Number(count), rows: Number(count), rejects: 0, skipped: 0, span, offsets: [] } };
}

/** A Parquet file of the user's, which is queried where it lies. */
export async function parquetInput(...parameters: Parameters<typeof read>): ReturnType<typeof read> {
  try {
    return await read(...parameters);
  } catch (error) {
    if (!(error instanceof LognbError) || error instanceof InterruptedError) throw error;
    const [cause] = error.message.split('\n');
    throw new LognbError(`${parameters[1].name}: it cannot be read as Parquet (${cause}); check that it is complete`);
  }
}
