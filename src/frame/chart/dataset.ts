import { isNumeric, type Column, type Schema, type Value } from '../../plan/schema.js';
import { fromWallClock, type Zone } from '../../plan/zone.js';
import { ALL_ROWS } from '../../render/output.js';
import { col, F, type Expr } from '../expressions/index.js';
import type { Frame } from '../frame.js';

/** A chart never takes more rows than this, give or take a few. Past it, the engine reduces them first. */
export const MOST_ROWS = 5000;

/** A frame on its way to a chart. Most charts are of a few rows, and need no query but the one for `head`. */
export interface Dataset {
  readonly frame: Frame;
  readonly schema: Schema;
  readonly zone: Zone;
  readonly head: readonly Value[][];
  /** Whether `head` is all the rows. */
  readonly complete: boolean;
  /** What has been folded, reduced or left out so far. */
  readonly notes: string[];
}

export async function readDataset(frame: Frame): Promise<Dataset> {
  const table = await frame.table();
  const head = await table.page(0, MOST_ROWS + 1);
  return { frame, schema: table.schema, zone: table.zone, head, complete: head.length <= MOST_ROWS, notes: [] };
}

export async function rowsOf(frame: Frame, most = ALL_ROWS): Promise<Value[][]> {
  return (await frame.table()).page(0, most);
}

export function headValues({ schema, head }: Dataset, column: Column): Value[] {
  const index = schema.indexOf(column);
  return head.map((row) => row[index]);
}

/** Equal for equal values, Dates too. */
export const keyOf = (value: Value): Value => (value instanceof Date ? value.getTime() : value);

export function compareValues(a: Value, b: Value): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return a < b ? -1 : a > b ? 1 : 0;
}

export const ascends = (values: readonly Value[]): boolean =>
  values.every((value, index) => index === 0 || compareValues(values[index - 1], value) < 0);

/** Whether two rows of the head agree in all of `columns`. */
export function repeats({ schema, head }: Dataset, columns: readonly Column[]): boolean {
  const indexes = columns.map((column) => schema.indexOf(column));
  const keys = head.map((row) =>
    JSON.stringify(indexes.map((at) => (row[at] === null ? null : String(keyOf(row[at]))))),
  );
  return new Set(keys).size < head.length;
}

export const isTemporal = ({ type }: Column): boolean => type === 'time' || type === 'date';

/** A number that measures, unlike a status or an hour. */
export const isMeasure = ({ type, label }: Column): boolean => isNumeric(type) && !label;

/** Beyond this, the arithmetic of an axis overflows. */
const HUGE = 1e150;

/** NaN and the infinities have no place on an axis. */
export function finite(value: Value): number | null {
  const size = Math.abs(Number(value));
  if (value === null || !(size < HUGE)) return null;
  return size < 1 / HUGE ? 0 : Number(value);
}

export function finiteIn({ name, type }: Column): Expr {
  if (type === 'null') return col(name).cast('float');
  return type === 'float' ? F.when(F.abs(name).lt(HUGE), col(name)) : col(name);
}

/** Where a number, time or date goes on an axis. */
export function placeOf(value: Value, zone: Zone): number | null {
  return typeof value === 'string' ? fromWallClock(zone, Date.parse(value)) : finite(value);
}
