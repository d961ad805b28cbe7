import { inspect, types } from 'node:util';
import { commonType, type Column, type ColumnType, type Schema, type Value } from '../plan/schema.js';
import type { Zone } from '../plan/zone.js';
import { toText } from './json.js';
import { rounded } from './numbers.js';
import type { TableSource } from './output.js';
import { safeLines } from './safe-text.js';

/** Cells may run in a realm of their own, so the prototype is judged by its depth. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function rowsSource(schema: Schema, rows: readonly Value[][], zone: Zone): TableSource {
  return {
    schema,
    zone,
    count: async () => rows.length,
    page: async (offset, limit) => rows.slice(offset, offset + limit),
    async *batches() {
      yield { length: rows.length, columns: schema.map((_, index) => rows.map((row) => row[index])) };
    },
  };
}

function typeOf(value: unknown): ColumnType {
  if (value === null) return 'null';
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'float';
  if (typeof value === 'bigint') return 'integer';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  return types.isDate(value) && !Number.isNaN(value.getTime()) ? 'time' : 'other';
}

// Collected rows have lost their schema, and only a name can tell that a number is a label.
const labelsByName = new Map<string, Column['label']>([
  ['status', 'status'],
  ['year', 'year'],
  ['line', 'id'],
  ['id', 'id'],
  ['pid', 'id'],
  ['port', 'id'],
]);

/** An array of row objects as a table; undefined for any other value. */
export function objectsSource(value: unknown, zone: Zone): TableSource | undefined {
  if (!Array.isArray(value) || !Array.from(value).every(isPlainObject)) return undefined;
  const names = new Set<string>();
  for (const object of value) for (const name of Object.keys(object)) names.add(name);
  if (names.size === 0) return undefined;
  const rows: Value[][] = value.map((object) =>
    Array.from(names, (name) => (Object.hasOwn(object, name) ? (object[name] ?? null) : null)),
  );
  const schema = Array.from(names, (name, index) => ({
    name,
    type: rows.reduce<ColumnType>((type, row) => commonType(type, typeOf(row[index])) ?? 'other', 'null'),
    label: labelsByName.get(name),
  }));
  return rowsSource(schema, rows, zone);
}

const DEPTH = 6;
const ITEMS = 100;

/** A copy for `inspect` in which times are in the zone and floats are rounded. Cycles stay cycles. */
function presentable(value: unknown, zone: Zone, copies: Map<unknown, unknown>, depth: number): unknown {
  if (typeof value === 'number') return rounded(value);
  if (typeOf(value) === 'time') return { [inspect.custom]: () => toText(value, zone) };
  if (copies.has(value)) return copies.get(value);
  if (depth > DEPTH) return value;
  const inner = (item: unknown): unknown => presentable(item, zone, copies, depth + 1);
  const begin = <Copy>(copy: Copy): Copy => (copies.set(value, copy), copy);

  if (Array.isArray(value)) return Object.assign(begin(value.slice()), value.slice(0, ITEMS).map(inner));
  if (types.isMap(value)) {
    return [...value].reduce((copy, [key, item]) => copy.set(inner(key), inner(item)), begin(new Map()));
  }
  if (types.isSet(value))
    return [...value].reduce<Set<unknown>>((copy, item) => copy.add(inner(item)), begin(new Set()));
  if (!isPlainObject(value) || inspect.custom in value) return value;
  const copy = begin({});
  for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    Object.defineProperty(copy, name, 'value' in property ? { ...property, value: inner(property.value) } : property);
  }
  return copy;
}

/** Any value as lines for people to read. */
export function valueText(value: unknown, zone: Zone, width: number): string {
  if (typeof value === 'string' || typeof value === 'bigint') return safeLines(String(value));
  const options = { depth: DEPTH, maxArrayLength: ITEMS, breakLength: width };
  return safeLines(inspect(presentable(value, zone, new Map(), 0), options));
}
