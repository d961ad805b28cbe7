// From a format's definition to the SQL that reads its lines. The format's plain parser defines the right answer.
import type { FormatSpec, LogColumn } from '../../../ingest/formats/index.js';
import type { Fields } from './fields.js';
import { jsonFields } from './json.js';
import { layoutFields } from './layout.js';
import { patternFields } from './pattern.js';
import { matches } from './regex.js';
import { RowSql } from './row.js';
import { Steps, when } from './steps.js';

/**
 * `sql` has a row for each line: the `kept` columns of the source, `__kind` ('row', 'reject', 'skipped' or 'unsure'),
 * `__text` and `__reason` for all but rows, `__offset` in minutes, the parsed `columns`, and perhaps `__late_keys`.
 * `__odd` names the columns whose text was no number, and says if a key seems renamed. Such a row has its `__text` too.
 */
export interface Parsed {
  readonly sql: string;
  /** The names in SQL of each `Cell`'s parts. `types` is kept only where the sample left it open. */
  readonly columns: readonly { readonly column: LogColumn; readonly value: string; readonly types?: string }[];
  readonly hasLateKeys: boolean;
}

/** Why the executors cannot read a format, as a sentence to follow "FILE: ". */
export function whyUnsupported({ name, syntax, sequential, wrappers }: FormatSpec): string | undefined {
  if ('zoneKey' in syntax && syntax.zoneKey !== undefined)
    return `Spark cannot read times whose zone has a key of its own ('${syntax.zoneKey}'); leave out --engine`;
  if (!sequential && wrappers.length === 0 && ['layout', 'pattern', 'json'].includes(syntax.kind)) return undefined;
  const why = sequential ? ', because its lines cannot be read without those before them' : '';
  return `its format (${name}) is not supported on Spark${why}; leave out --engine, or use readText`;
}

function fieldsIn(line: string, { syntax }: FormatSpec, steps: Steps): Fields {
  if (syntax.kind === 'layout') return layoutFields(line, syntax, steps);
  if (syntax.kind === 'pattern') return patternFields(line, syntax, steps);
  if (syntax.kind === 'json') return jsonFields(line, syntax, steps);
  throw new Error(`no SQL for the syntax ${syntax.kind}`);
}

/**
 * `source` has each line in `__line_text`, and in `__refusal` any reason not to read it.
 * A `quick` reading is several times as fast, and leaves the lines that are not of the usual sort 'unsure'.
 */
export function parseLines(spec: FormatSpec, source: string, kept: readonly string[], quick: boolean): Parsed {
  const steps = new Steps(quick);
  const isBlank = steps.let(`ascii(__line_text) NOT BETWEEN 33 AND 126 AND ${matches('__line_text', /^\s*$/)}`);
  const line = steps.let(when(`__refusal IS NULL AND NOT ${isBlank}`, '__line_text'));
  const { fits, fields, lateKeys, missed = [] } = fieldsIn(line, spec, steps);
  const row = new RowSql(spec.times, steps);
  for (const field of fields) row.write(field);
  const isRenamed = missed.map(
    ([column, condition]) => `${condition} AND ${steps.let(row.cells.get(column)!.value)} IS NULL`,
  );
  for (const derived of spec.derived) row.derive(derived);

  const reason = steps.let(
    `CASE WHEN ${line} IS NULL THEN __refusal WHEN ${[...steps.doubts, 'FALSE'].join(' OR ')} THEN 'unsure'` +
      ` WHEN NOT (${fits}) THEN 'the line does not fit its format' WHEN ${row.hasBadTime} THEN 'the time cannot be read' END`,
  );
  const odd = steps.let(
    `concat_ws(' ', ${[...row.oddAmounts, when([...isRenamed, 'FALSE'].join(' OR '), "'renamed'")].join(', ')})`,
  );
  const items = [
    ...kept,
    `${odd} AS __odd`,
    `CASE WHEN ${reason} = 'unsure' THEN 'unsure' WHEN ${reason} IS NOT NULL THEN 'reject' WHEN ${isBlank} THEN 'skipped' ELSE 'row' END AS __kind`,
    `${reason} AS __reason`,
    `${when(`${reason} IS NOT NULL OR ${odd} <> ''`, '__line_text')} AS __text`,
    `${row.offset} AS __offset`,
    ...(lateKeys ? [`${lateKeys} AS __late_keys`] : []),
  ];
  const columns = [...row.cells.values()].map(({ column, value, types }, index) => {
    const isSettled = !column.inferred && spec.columns.some(({ name }) => name === column.name);
    items.push(`${value} AS __value${index}`, ...(isSettled ? [] : [`${types} AS __types${index}`]));
    return { column, value: `__value${index}`, types: isSettled ? undefined : `__types${index}` };
  });
  return { sql: steps.select(items, source), columns, hasLateKeys: lateKeys !== undefined };
}
