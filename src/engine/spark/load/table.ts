import { unionOf } from '../../../ingest/columns.js';
import { originColumns } from '../../../plan/log-columns.js';
import type { Column, ColumnType, Schema } from '../../../plan/schema.js';
import { sqlNames, type Table } from '../../../plan/table.js';
import { identifier, typeNames } from '../quoting.js';

/** The rows of some of a load's files. */
export interface Scan {
  /** FROM and what follows it. `__file` is a file's place in the load. */
  readonly from: string;
  /** The SQL for its columns, `file` and `line` among them, and the type that this SQL has. */
  readonly values: ReadonlyMap<string, { readonly sql: string; readonly held: ColumnType }>;
  /** A row's place in its file. */
  readonly position: string;
}

export const originValues = (file: string, line: string): [string, { sql: string; held: ColumnType }][] => [
  ['file', { sql: file, held: 'string' }],
  ['line', { sql: line, held: 'integer' }],
];

function valueOf({ values }: Scan, { name, type }: Column): string {
  const { sql = 'NULL', held } = values.get(name) ?? {};
  if (held === type) return sql;
  if (held === 'time') {
    const inUtc = `timestampadd(MILLISECOND, unix_millis(${sql}), TIMESTAMP_NTZ '1970-01-01')`;
    return `replace(date_format(${inUtc}, 'yyyy-MM-dd HH:mm:ss.SSS'), ' ', 'T') || 'Z'`;
  }
  return type === 'other' ? sql : `CAST(${sql} AS ${typeNames[type]})`;
}

/** The schema of files that have these columns. */
export const schemaFor = (columns: Schema): Schema => [...unionOf(columns), ...originColumns];

export function tableOf(scans: readonly Scan[], schema: Schema): Table {
  const names = sqlNames(schema).map(identifier);
  const nothing = { from: 'FROM (SELECT 0L AS __file) WHERE FALSE', values: new Map(), position: '0L' };
  const selects = (scans.length > 0 ? scans : [nothing]).map((scan) => {
    const values = schema.map((column, index) => `${valueOf(scan, column)} AS ${names[index]}`);
    return `SELECT ${values.join(', ')}, __file, ${scan.position} AS __position ${scan.from}`;
  });
  return { sql: selects.join(' UNION ALL '), schema, order: ['__file', '__position'], scansInOrder: false };
}
