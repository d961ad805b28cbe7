import { unionOf } from '../../ingest/columns.js';
import type { Facts } from '../../plan/facts.js';
import { originColumns } from '../../plan/log-columns.js';
import type { Column, ColumnType, Schema } from '../../plan/schema.js';
import { sqlNames, type Table } from '../../plan/table.js';
import { identifier, stringLiteral, typeNames } from './quoting.js';

export interface ScanColumn {
  readonly column: Column;
  /** Absent where it is null in every row. */
  readonly sql?: string;
  /** The type that `sql` has, where that is not yet the column's. */
  readonly held?: ColumnType;
  /** Of `sql`. */
  readonly facts?: Facts;
}

/** Rows from Parquet files, in order, as pieces of SQL. */
export interface Scan {
  /** Absent where there are no rows. */
  readonly from?: string;
  /** A name may come more than once, with other types. In any row, all but one of them are null. */
  readonly columns: readonly ScanColumn[];
  readonly file: string;
  readonly line: string;
  /** How many files it reads, and a row's place in its own. */
  readonly files: number;
  readonly position: string;
}

/** DuckDB takes every path for a glob. */
export function pathLiteral(path: string): string {
  return stringLiteral(path.replace(/[*?[]/g, '[$&]'));
}

function cast(sql: string, from: ColumnType, to: ColumnType): string {
  if (from === to) return sql;
  // In the session's zone, DuckDB's own text for a time would vary from query to query.
  if (from === 'time') return `strftime(make_timestamp(epoch_us(${sql})), '%Y-%m-%dT%H:%M:%S.%gZ')`;
  return `CAST(${sql} AS ${typeNames[to]})`;
}

function valueOf(scan: Scan, { name, type }: Column): string {
  if (name === 'file' || name === 'line') return scan[name];
  const variants = new Set(
    scan.columns.flatMap(({ column, sql, held }) =>
      column.name === name && sql ? cast(sql, held ?? column.type, type) : [],
    ),
  );
  if (variants.size === 0) return `CAST(NULL AS ${typeNames[type]})`;
  return variants.size === 1 ? [...variants][0] : `coalesce(${[...variants].join(', ')})`;
}

/** For the columns that are one stored column as it stands. */
function factsIn(scan: Scan, schema: Schema): Map<string, Facts> {
  const known = new Map<string, Facts>();
  for (const column of schema) {
    const value = valueOf(scan, column);
    const facts = scan.columns.find(({ sql }) => sql === value)?.facts;
    if (facts) known.set(column.name, facts);
  }
  return known;
}

/** A balanced tree, because DuckDB limits the depth of a query. */
function unionAll(selects: readonly string[]): string {
  if (selects.length === 1) return selects[0];
  const half = selects.length >> 1;
  return `(${unionAll(selects.slice(0, half))}) UNION ALL (${unionAll(selects.slice(half))})`;
}

/** The scans one after another. Unless a schema is given, it has the union of their columns, then `file` and `line`. */
export function tableOf(scans: readonly Scan[], given?: Schema): Table {
  const schema = given ?? [
    ...unionOf(scans.flatMap(({ columns }) => columns.map(({ column }) => column))),
    ...originColumns,
  ];
  const names = sqlNames(schema).map(identifier);
  let filesBefore = 0;
  const selects = scans.map((scan) => {
    const values = schema.map((column, index) => `${valueOf(scan, column)} AS ${names[index]}`);
    const part = scan.files > 1 ? `CAST(file_index AS BIGINT) + ${filesBefore}` : `CAST(${filesBefore} AS BIGINT)`;
    filesBefore += scan.files;
    const order = `${part} AS __part, ${scan.position} AS __position`;
    return `SELECT ${values.join(', ')}, ${order} ${scan.from ? `FROM ${scan.from}` : 'WHERE false'}`;
  });
  const sql = selects.length === 1 ? selects[0] : `SELECT * FROM (${unionAll(selects)})`;
  const facts = scans.length === 1 ? factsIn(scans[0], schema) : undefined;
  return { sql, schema, order: ['__part', '__position'], scansInOrder: true, facts };
}
