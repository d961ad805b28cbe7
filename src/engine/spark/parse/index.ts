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
 * `sql` has a row for each line: the `kept` columns of the source, `__kind` ('row', 'reject' or 'skipped'), `__reason`
 * and `__text` for a reject, `__offset` in minutes, two columns for each of `columns`, and perhaps `__late_keys`.
 */
export interface Parsed {
  readonly sql: string;
  /** `value` and `types` are the names in SQL of a `Cell`'s parts. */
  readonly columns: readonly { readonly column: LogColumn; readonly value: string; readonly types: string }[];
  readonly hasLateKeys: boolean;
}

/** Why the executors cannot read a format, as a sentence to follow "FILE: ". */
export function whyUnsupported({ name, syntax, sequential, wrappers }: FormatSpec): string | undefined {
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

/** `source` has each line in `__line_text`, and in `__refusal` any reason not to read it. */
export function parseLines(spec: FormatSpec, source: string, kept: readonly string[]): Parsed {
  const steps = new Steps();
  const isBlank = steps.let(`ascii(__line_text) NOT BETWEEN 33 AND 126 AND ${matches('__line_text', /^\s*$/)}`);
  const line = steps.let(when(`__refusal IS NULL AND NOT ${isBlank}`, '__line_text'));
  const { fits, fields, lateKeys } = fieldsIn(line, spec, steps);
  const row = new RowSql(spec.times, steps);
  for (const field of fields) row.write(field);
  for (const derived of spec.derived) row.derive(derived);

  const reason = steps.let(
    `CASE WHEN ${line} IS NULL THEN __refusal WHEN NOT (${fits}) THEN 'the line does not fit its format'` +
      ` WHEN ${row.hasBadTime} THEN 'the time cannot be read' END`,
  );
  const cells = [...row.cells.values()];
  const columns = cells.map(({ column }, index) => ({ column, value: `__value${index}`, types: `__types${index}` }));
  const items = [
    ...kept,
    `CASE WHEN ${reason} IS NOT NULL THEN 'reject' WHEN ${isBlank} THEN 'skipped' ELSE 'row' END AS __kind`,
    `${reason} AS __reason`,
    `${when(`${reason} IS NOT NULL`, '__line_text')} AS __text`,
    `${row.offset} AS __offset`,
    ...cells.map(
      ({ value, types }, index) => `${value} AS ${columns[index].value}, ${types} AS ${columns[index].types}`,
    ),
    ...(lateKeys ? [`${lateKeys} AS __late_keys`] : []),
  ];
  return { sql: steps.select(items, source), columns, hasLateKeys: lateKeys !== undefined };
}
