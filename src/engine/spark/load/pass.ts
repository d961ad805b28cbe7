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

/** What a pass found in one file. */
export interface Findings {
  /** Without those that it left `unsure`. */
  readonly lines: number;
  readonly rows: number;
  readonly rejects: number;
  readonly unsure: number;
  readonly span?: readonly [number, number];
  readonly offsets: readonly number[];
  readonly usedFallbackEncoding: boolean;
  /** The columns that the sample did not settle, each with the first line that has it. */
  readonly sighted: readonly { readonly line: number; readonly column: LogColumn }[];
  /** The first rows in which a status, size or duration was no number, or a key seems renamed. */
  readonly oddRows: readonly { readonly line: number; readonly text: string }[];
}

/** One reading of some lines, which the executors keep. */
export interface Pass {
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
  unsure: number,
  first: Date | null,
  last: Date | null,
  offsets: number[],
  notUtf8: boolean,
  hasOddRows: boolean,
  sightings: Sighting[],
];
type LateKeyRow = [key: string, first: { file: number; line: number }, types: number];

export const changed = (): LognbError =>
  new LognbError('the logs have been replaced or cut short since Spark first read them; open them again (:reload)');

const IS_ODD_ROW = `__kind = 'row' AND __odd <> ''`;

const ofRows = (value: string): string => when(`__kind = 'row'`, value);

function tallySql({ columns }: Parsed, view: string): string {
  const time =
    columns.find(({ column }) => column.name === 'time' && column.type === 'time')?.value ?? 'timestamp(NULL)';
  const sightings = columns.map(({ column, types }) => {
    if (!types) return 'array(NULL, 0L)';
    const firstLine = `min(${when(`__kind = 'row' AND ${types} IS NOT NULL`, '__line')})`;
    return `array(${firstLine}, ${column.inferred ? `bit_or(${ofRows(types)})` : 0})`;
  });
  return (
    `SELECT __file, count(*), count_if(__kind = 'row'), count_if(__kind = 'reject'), count_if(__kind = 'unsure'), min(${ofRows(time)}), max(${ofRows(time)}), ` +
    `sort_array(collect_set(${ofRows('__offset')})), bool_or(__not_utf8), bool_or(${IS_ODD_ROW}), array(${sightings.join(', ')}) FROM ${view} GROUP BY __file`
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
export async function runPass(
  workspace: Workspace,
  spec: FormatSpec,
  lines: string,
  quick: boolean,
  watcher: Watcher,
): Promise<Pass> {
  const parsed = parseLines(spec, lines, originOfLine, quick);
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

  const firstOdd = `SELECT __file, min(__line), min_by(__text, __line) FROM ${view} WHERE ${IS_ODD_ROW} GROUP BY __file, __odd`;
  const hasOddRows = tallies!.some((tally) => tally[9]);
  const odd = hasOddRows ? await workspace.rows<[file: number, line: number, text: string]>(firstOdd, watcher) : [];

  const findings = new Map<number, Findings>();
  for (const [
    file,
    lines,
    rows,
    rejects,
    unsure,
    first,
    last,
    offsets,
    usedFallbackEncoding,
    ,
    sightings,
  ] of tallies!) {
    const oddRows = odd.flatMap(([own, line, text]) => (own === file ? { line, text } : []));
    const seen = sightings.flatMap(([line, bits], index) =>
      line ? { line, column: withType(parsed.columns[index].column, bits) } : [],
    );
    const sighted = [...seen, ...late.filter((key) => key.file === file)];
    const span = first && last ? ([first.getTime(), last.getTime()] as const) : undefined;
    findings.set(file, {
      lines: lines - unsure,
      rows,
      rejects,
      unsure,
      span,
      offsets,
      usedFallbackEncoding,
      sighted,
      oddRows,
    });
  }
  return { view, findings, scan: { from: `FROM ${view} WHERE __kind = 'row'`, values, position: '__line' } };
}
