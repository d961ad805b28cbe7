import { LognbError, suggestion } from './errors.js';

/**
 * In JavaScript a `time` is a Date and a `date` is 'YYYY-MM-DD'. An `integer` is a number, or a bigint past 2^53.
 * A `list` holds strings. `null` is the type of a column that never held a value. `other` is whatever raw SQL made.
 */
export type ColumnType = 'string' | 'integer' | 'float' | 'boolean' | 'time' | 'date' | 'list' | 'null' | 'other';

export type Value = string | number | bigint | boolean | Date | null | Value[] | { [key: string]: Value };

/** What a column stands for. It follows the column through verbs, and picks the defaults of tables and charts. */
export interface Meaning {
  readonly unit?: 'bytes' | 'milliseconds';
  /** A number that names something rather than measuring it. `weekday` runs from 1 (Monday) to 7. */
  readonly label?: 'status' | 'year' | 'month' | 'dayOfMonth' | 'weekday' | 'hour' | 'minute' | 'id';
  /** A fraction of a whole, which tables for people print as a percentage. */
  readonly share?: boolean;
  /** A count or a sum: groups add up, and a group with no rows means zero. */
  readonly additive?: boolean;
  /** A distinct count: a group with no rows means zero, but groups do not add up. */
  readonly zeroWhenEmpty?: boolean;
  /** A group's lowest or highest value: that of several groups is the lowest or highest of theirs. */
  readonly extreme?: 'min' | 'max';
  /** The width in milliseconds of the buckets that a time was rounded down to, on the display zone's clock. */
  readonly step?: number;
  /** On a column of type `other`: JavaScript arrays or objects, which the engine holds as JSON text. */
  readonly packed?: boolean;
}

export interface Shape extends Meaning {
  readonly type: ColumnType;
}

export interface Column extends Shape {
  readonly name: string;
}

export type Schema = readonly Column[];

/** Some rows of a result, column by column in the schema's order. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly (readonly Value[])[];
  /** For each column, whether it has fractions that are just as they were logged, so that all their digits count. */
  readonly asLogged?: readonly boolean[];
}

export function columnNames(schema: Schema): string[] {
  return schema.map((column) => column.name);
}

export function findColumn(schema: Schema, name: string): Column {
  const found = schema.find((column) => column.name === name);
  if (!found) throw new LognbError(`no column '${name}'; ${suggestion(name, columnNames(schema))}`);
  return found;
}

export function isNumeric(type: ColumnType): boolean {
  return type === 'integer' || type === 'float';
}

/** The type that holds values of both types unchanged, if there is one. */
export function commonType(a: ColumnType, b: ColumnType): ColumnType | undefined {
  if (a === b || b === 'null') return a;
  if (a === 'null') return b;
  return isNumeric(a) && isNumeric(b) ? 'float' : undefined;
}

/** A number where that loses nothing. */
export function exactInteger(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** The column type for a JavaScript value. */
export function typeOfValue(value: unknown): ColumnType {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'integer' : 'float';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'bigint') return 'integer';
  return value instanceof Date ? 'time' : 'other';
}

/** A type as messages name it. */
export const typeWords: Readonly<Record<ColumnType, string>> = {
  string: 'text',
  integer: 'a number',
  float: 'a number',
  boolean: 'true or false',
  time: 'a time',
  date: 'a date',
  list: 'a list',
  null: 'null',
  other: 'a nested value',
};

/** A name that the schema does not have yet. */
export function freshName(schema: Schema, wanted: string): string {
  return schema.some(({ name }) => name === wanted) ? freshName(schema, `${wanted}_`) : wanted;
}
