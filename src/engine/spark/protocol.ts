// The messages of connect.proto that travel beyond the file that builds or reads them.
import type { Value } from '../../plan/schema.js';
import { LognbError } from '../../plan/errors.js';
import type { Query } from '../engine.js';

export type Relation =
  | { readonly sql: { readonly query: string; readonly namedArguments: Record<string, object> } }
  | { readonly localRelation: { readonly data: Uint8Array } }
  | { readonly read: { readonly dataSource: DataSource } }
  | { readonly project: { readonly input: Relation; readonly expressions: readonly object[] } };

interface DataSource {
  readonly format: 'text' | 'parquet';
  readonly paths: readonly string[];
  readonly options?: Readonly<Record<string, string>>;
}

export type Plan = { readonly root: Relation } | { readonly command: object };

export interface DataType {
  /** Absent for the types that connect.proto leaves out. */
  readonly kind?: string;
  readonly decimal?: { readonly scale?: number };
  readonly array?: { readonly elementType: DataType };
  readonly struct?: { readonly fields?: readonly { readonly name?: string; readonly dataType: DataType }[] };
}

export interface ExecuteResponse {
  readonly responseId: string;
  readonly arrowBatch?: { readonly rowCount?: number; readonly startOffset?: number; readonly data: Uint8Array };
  readonly progress?: { readonly stages?: readonly { readonly tasks?: number; readonly completedTasks?: number }[] };
  readonly resultComplete?: object;
}

function literal(value: Exclude<Value, Value[]>): object {
  if (value === null) return { null: { null: {} } };
  if (value instanceof Date) return { timestamp: String(BigInt(value.getTime()) * 1000n) };
  switch (typeof value) {
    case 'string':
      return { string: value };
    case 'boolean':
      return { boolean: value };
    case 'bigint':
      if (BigInt.asIntN(64, value) !== value) throw new LognbError(`${value} does not fit in 64 bits; give it as text`);
      return { long: String(value) };
    case 'number':
      // LIMIT and many functions take an INT and no BIGINT.
      if (value === (value | 0)) return { integer: value };
      return Number.isSafeInteger(value) ? { long: value } : { double: value };
    default:
      throw new LognbError('an object cannot be a value in SQL; give its fields one by one');
  }
}

function argument(value: Value): object {
  return Array.isArray(value)
    ? { call: { name: 'array', arguments: value.map(argument) } }
    : { literal: literal(value) };
}

export function sqlRelation({ sql, parameters = {} }: Query): Relation {
  const namedArguments = Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, argument(value)]));
  return { sql: { query: sql, namedArguments } };
}

/** Spark takes every path for a glob. */
export const withoutGlobs = (path: string): string => path.replace(/[\\*?[\]{}]/g, '\\$&');

/** Files at exact addresses. `metadata` is SQL for more columns, since a view would hide Spark's `_metadata`. */
export function filesRelation(
  format: DataSource['format'],
  uris: readonly string[],
  metadata: readonly string[],
): Relation {
  const options = { lineSep: '\n', mergeSchema: 'true' };
  const input = { read: { dataSource: { format, paths: uris.map(withoutGlobs), options } } };
  return { project: { input, expressions: ['*', ...metadata].map((sql) => ({ text: { sql } })) } };
}

export function statement(sql: string): Plan {
  return { command: { sql: { input: sqlRelation({ sql }) } } };
}

export function createView(name: string, input: Relation): Plan {
  return { command: { createView: { name, input, replace: true } } };
}
