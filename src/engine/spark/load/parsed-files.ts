import { widerType, type FormatSpec, type LogColumn } from '../../../ingest/formats/index.js';
import { MAX_COLUMNS } from '../../../ingest/formats/limits.js';
import { Names } from '../../../ingest/formats/names.js';
import type { Watcher } from '../../../ingest/options.js';
import { LognbError } from '../../../plan/errors.js';
import type { ColumnType } from '../../../plan/schema.js';
import { parseLines, type Parsed } from '../parse/index.js';
import { when } from '../parse/steps.js';
import { inferredTypes } from '../parse/values.js';
import { stringLiteral } from '../quoting.js';
import type { Workspace } from '../workspace.js';
import { originOfLine } from './lines.js';
import { originValues, type Scan } from './table.js';

/** What one file turned out to hold. */
export interface Findings {
  readonly lines: number;
  readonly rows: number;
  readonly rejects: number;
  readonly span?: readonly [number, number];
  readonly offsets: readonly number[];
  readonly usedFallbackEncoding: boolean;
  /** In the order in which its rows first had them. */
  readonly columns: readonly LogColumn[];
}

/** Files of one format, parsed and kept on the executors. */
export interface ParsedFiles {
  readonly spec: FormatSpec;
  /** Has the columns of `Parsed`. */
  readonly view: string;
  readonly scan: Scan;
  /** By each file's place in the load. */
  readonly findings: ReadonlyMap<number, Findings>;
}

type Sighting = [firstLine: number | null, types: number | null];
type TallyRow = [
  file: number,
  lines: number,
  rows: number,
  rejects: number,
  first: Date | null,
  last: Date | null,
  offsets: number[],
  notUtf8: boolean,
  sightings: Sighting[],
];
type LateKeyRow = [key: string, first: { file: number; line: number }, types: number];

export const changed = (): LognbError =>
  new LognbError('the logs have been replaced or cut short since Spark first read them; open them again (:reload)');

const ofRows = (value: string): string => when(`__kind = 'row'`, value);

function tallySql({ columns }: Parsed, view: string): string {
  const time =
    columns.find(({ column }) => column.name === 'time' && column.type === 'time')?.value ?? 'timestamp(NULL)';
  const sightings = columns.map(({ column, types }) => {
    const firstLine = `min(${when(`__kind = 'row' AND ${types} IS NOT NULL`, '__line')})`;
    return `array(${firstLine}, ${column.inferred ? `bit_or(${ofRows(types)})` : 0})`;
  });
  return (
    `SELECT __file, count(*), count_if(__kind = 'row'), count_if(__kind = 'reject'), min(${ofRows(time)}), max(${ofRows(time)}), ` +
    `sort_array(collect_set(${ofRows('__offset')})), bool_or(__not_utf8), array(${sightings.join(', ')}) FROM ${view} GROUP BY __file`
  );
}

async function lateKeysIn(workspace: Workspace, view: string, watcher: Watcher): Promise<LateKeyRow[]> {
  const sql =
    `SELECT col.key, min(named_struct('file', __file, 'line', __line, 'place', pos)), bit_or(col.types) ` +
    `FROM ${view} LATERAL VIEW posexplode(__late_keys) late WHERE __kind = 'row' GROUP BY 1 ORDER BY 2 LIMIT ${MAX_COLUMNS}`;
  return workspace.rows<LateKeyRow>(sql, watcher);
}

function withType(column: LogColumn, bits: number | null): LogColumn {
  if (!column.inferred) return column;
  const types = inferredTypes.filter((_, bit) => (bits ?? 0) & (1 << bit));
  return { ...column, type: types.reduce<ColumnType>(widerType, 'null') };
}

/** `lines` is a query as from `numberedLines`. */
export async function parseFiles(
  workspace: Workspace,
  spec: FormatSpec,
  lines: string,
  watcher: Watcher,
): Promise<ParsedFiles> {
  const parsed = parseLines(spec, lines, originOfLine);
  let tallies: TallyRow[] | undefined;
  const view = workspace.defineCached(
    { sql: parsed.sql },
    {
      cacheLabel: 'Reading',
      async check(rowsOf, name) {
        const found = ((await rowsOf(tallySql(parsed, name))) as TallyRow[]).sort((a, b) => a[0] - b[0]);
        if (JSON.stringify((tallies ??= found)) !== JSON.stringify(found)) throw changed();
      },
    },
  );
  await workspace.make(view, watcher);

  const values = new Map(originValues('__name', '__line'));
  for (const { column, value } of parsed.columns) {
    values.set(column.name, { sql: value, held: column.inferred ? 'string' : column.type });
  }
  const names = new Names([...spec.columns, ...parsed.columns.map(({ column }) => column)]);
  const late = (parsed.hasLateKeys ? await lateKeysIn(workspace, view, watcher) : []).map(([key, first, bits]) => {
    const name = names.free(key);
    const own = `filter(__late_keys, __late -> __late.key = ${stringLiteral(key)} AND __late.text IS NOT NULL)`;
    // Keys that differ only in control characters share a name.
    values.set(name, {
      sql: `coalesce(try_element_at(${own}, -1).text, ${values.get(name)?.sql ?? 'NULL'})`,
      held: 'string',
    });
    return { ...first, column: withType({ name, type: 'null', inferred: true }, bits) };
  });
  if (parsed.columns.length + late.length > MAX_COLUMNS) {
    throw new LognbError(
      `the logs have more than ${MAX_COLUMNS} different keys; pick out those you need with --pattern`,
    );
  }

  const findings = new Map<number, Findings>();
  for (const [file, lines, rows, rejects, first, last, offsets, usedFallbackEncoding, sightings] of tallies!) {
    const seen = sightings.flatMap(([line, bits], index) =>
      line ? { line, column: withType(parsed.columns[index].column, bits) } : [],
    );
    const columns = [...seen, ...late.filter((key) => key.file === file)]
      .sort((a, b) => a.line - b.line)
      .map(({ column }) => column);
    const span = first && last ? ([first.getTime(), last.getTime()] as const) : undefined;
    findings.set(file, { lines, rows, rejects, span, offsets, usedFallbackEncoding, columns });
  }
  return { spec, view, findings, scan: { from: `FROM ${view} WHERE __kind = 'row'`, values, position: '__line' } };
}
