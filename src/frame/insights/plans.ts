import { LognbError } from '../../plan/errors.js';
import type { Plan } from '../../plan/query.js';
import type { Batch, ColumnType, Schema, Value } from '../../plan/schema.js';
import type { Named } from '../../plan/steps.js';
import { parsePeriod } from '../../plan/time-text.js';
import type { Zone } from '../../plan/zone.js';
import type { Expr } from '../expressions/expr.js';
import type { Runner } from '../runner.js';
import { wrongArgument } from '../wrong-argument.js';

/** Whether there is such a column, of one of these types. */
export const has = ({ schema }: Plan, name: string, ...types: ColumnType[]): boolean =>
  schema.some((column) => column.name === name && types.includes(column.type));

export function needTimes(verb: string, plan: Plan): void {
  if (has(plan, 'time', 'time', 'null')) return;
  const other = plan.schema.find(({ type }) => type === 'time');
  const remedy = other ? `use rename('${other.name}', 'time')` : "make one with withColumn('time', F.parseTime(...))";
  throw new LognbError(`${verb} needs a column 'time' that holds times; ${remedy}`);
}

export function lengthOption(name: string, value: unknown): number {
  if (typeof value === 'string') return parsePeriod(value);
  throw wrongArgument(name, "a length of time such as '30s', '5m' or '1h'", value);
}

/** A step whose few rows are worked out in JavaScript when a query first needs them. */
export function finishedHere<Row>(
  runner: Runner,
  { lineage }: Plan,
  schema: Schema,
  work: (zone: Zone) => Promise<readonly Row[]>,
): Plan {
  return runner.defer({ schema, lineage }, async (zone) => {
    const rows = await work(zone);
    const columns = schema.map(({ name }) => rows.map((row) => row[name as keyof Row] as Value));
    const batches: Batch[] = rows.length > 0 ? [{ length: rows.length, columns }] : [];
    return runner.store(schema, batches, lineage);
  });
}

export const named = (columns: Readonly<Record<string, Expr>>): Named[] =>
  Object.entries(columns).map(([name, { node }]) => [name, node]);

/** Those of `names` that a condition in SQL mentions, outside its strings. */
export function namesInSql(sql: string, names: readonly string[]): string[] {
  const tokens = sql.toLowerCase().matchAll(/'(?:[^']|'')*'|--.*|"([^"]*)"|`([^`]*)`|([\p{L}\d_]+)/gu);
  const words = new Set(Array.from(tokens, ([, quoted, ticked, bare]) => quoted ?? ticked ?? bare));
  return names.filter((name) => words.has(name.toLowerCase()));
}
