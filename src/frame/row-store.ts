import { union } from '../plan/combine.js';
import { LognbError } from '../plan/errors.js';
import { column, nullOf } from '../plan/expression.js';
import type { Plan } from '../plan/query.js';
import { commonType, typeOfValue, typeWords } from '../plan/schema.js';
import type { Batch, Column, ColumnType, Schema, Shape, Value } from '../plan/schema.js';
import { project, type Named } from '../plan/steps.js';
import type { AnyRow } from './row-types.js';
import type { Runner } from './runner.js';
import { describeValue } from './wrong-argument.js';

/** Some rows, as the values of each column by its name. */
export interface Part {
  readonly length: number;
  readonly columns: ReadonlyMap<string, readonly unknown[]>;
}

/** The columns to have where no row names any, and the shape of each where its values allow it. */
export type Expected = ReadonlyMap<string, Shape | undefined>;

export const BATCH_ROWS = 8192;

type Form = 'an object' | 'a pair' | 'a single value';

function formOf(item: unknown): Form {
  if (typeof item !== 'object' || item instanceof Date) return 'a single value';
  if (Array.isArray(item)) return item.length === 2 ? 'a pair' : 'a single value';
  return Object.prototype.toString.call(item) === '[object Object]' ? 'an object' : 'a single value';
}

function formsClash(first: unknown, other: unknown): LognbError {
  const [a, b] = [first, other].map((item) => `${formOf(item)}, ${describeValue(item)}`);
  return new LognbError(`one row is ${a}, and another ${b}; make them all objects, such as { value: ... }`);
}

function objectColumns(items: readonly unknown[]): Map<string, unknown[]> {
  const columns = new Map<string, unknown[]>();
  items.forEach((item, index) => {
    for (const name of Object.keys(item ?? {})) {
      let values = columns.get(name);
      if (!values) columns.set(name, (values = new Array<unknown>(items.length).fill(null)));
      values[index] = (item as AnyRow)[name];
    }
  });
  return columns;
}

/** An object gives its columns, a pair gives `key` and `value`, and anything else gives `value`. */
export async function* partsOf(
  lists: AsyncIterable<readonly unknown[]> | Iterable<readonly unknown[]>,
): AsyncIterable<Part> {
  let first: unknown;
  for await (const items of lists) {
    if (items.length === 0) continue;
    first ??= items.find((item) => item != null);
    const form = first === undefined ? 'an object' : formOf(first);
    const other = items.find((item) => item != null && formOf(item) !== form);
    if (other !== undefined) throw formsClash(first, other);
    const side = (index: number): unknown[] => items.map((pair) => (pair as unknown[] | null)?.[index]);
    const columns =
      form === 'an object'
        ? objectColumns(items)
        : new Map(Object.entries(form === 'a pair' ? { key: side(0), value: side(1) } : { value: items }));
    yield { length: items.length, columns };
  }
}

/** The shape of a column whose values have the type `found`: the expected one, as far as they fit it. */
export function shapeFor(found: ColumnType, expected: Shape | undefined): Shape {
  const type = expected && commonType(expected.type, found);
  const shape = type ? { ...expected, type } : { type: found };
  return shape.type === 'other' ? { ...shape, packed: true } : shape;
}

/** A date is a text in JavaScript, and a list an array. */
function typeAs(wanted: ColumnType | undefined, value: Value): ColumnType {
  if (wanted === 'date' && typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value)) return wanted;
  const isList = wanted === 'list' && Array.isArray(value) && value.every((item) => typeof item === 'string');
  return isList ? wanted : typeOfValue(value);
}

function widened(known: Column, values: readonly Value[], expected: Shape | undefined): Column {
  const { name } = known;
  let wide = known;
  for (const value of values) {
    if (value === null) continue;
    const next = typeAs(expected?.type, value);
    if (next === 'other' && value instanceof Promise) {
      throw new LognbError(`'${name}' got a promise; a row function cannot be async, so await values before it`);
    }
    if (next === 'integer' && typeof value === 'bigint' && BigInt.asIntN(64, value) !== value) {
      throw new LognbError(`'${name}' got ${value}, which is past the 64 bits of a column; make it a Number or a text`);
    }
    const type = commonType(wide.type, next);
    if (type === wide.type) continue;
    if (!type) {
      const clash = `'${name}' holds ${typeWords[wide.type]} in one row and ${describeValue(value)} in another`;
      throw new LognbError(`${clash}; give a column one type, with null for what is missing`);
    }
    wide = { ...shapeFor(type, expected), name };
  }
  return wide;
}

function stored(value: unknown): Value {
  // Whether -0 kept its sign would otherwise depend on whether a fraction had come before it.
  if (typeof value === 'number') return value + 0;
  return value === undefined || (value instanceof Date && Number.isNaN(value.getTime())) ? null : (value as Value);
}

const nulls = (length: number): Value[] => new Array<Value>(length).fill(null);

/** Each batch with the schema so far, which is the same object until a column appears or widens. */
async function* typed(
  parts: AsyncIterable<Part>,
  expected: Expected,
): AsyncGenerator<{ schema: Schema; batch: Batch }> {
  let schema: Schema = [];
  for await (const { length, columns } of parts) {
    const added = [...columns.keys()].filter((name) => !schema.some((known) => known.name === name));
    const all = [...schema, ...added.map((name): Column => ({ name, type: 'null' }))];
    const values = all.map(({ name }) => columns.get(name)?.map(stored) ?? nulls(length));
    const next = all.map((known, index) => widened(known, values[index], expected.get(known.name)));
    if (next.some((column, index) => column !== schema[index])) schema = next;
    yield { schema, batch: { length, columns: values } };
  }
}

/** The plan's columns under other meanings. Their types must be those that the plan gives. */
export function withShapes(plan: Plan, shapes: readonly Shape[]): Plan {
  return { ...plan, schema: plan.schema.map(({ name }, index) => ({ ...shapes[index], name })) };
}

/** A column that never held a value is what it was expected to be. */
function withExpectedBlanks(plan: Plan, expected: Expected): Plan {
  const shapes = plan.schema.map((known) =>
    known.type === 'null' ? shapeFor('null', expected.get(known.name)) : known,
  );
  if (shapes.every(({ type }, index) => type === plan.schema[index].type)) return plan;
  const values = plan.schema.map(({ name, type }, index): Named => [
    name,
    type === 'null' ? nullOf(shapes[index].type) : column(name),
  ]);
  return withShapes(project(plan, values), shapes);
}

/**
 * Streams rows from JavaScript into the engine, learning their columns on the way. When those change, a new table
 * begins, so a late surprise widens the result and loses nothing.
 */
export async function storeParts(runner: Runner, parts: AsyncIterable<Part>, expected: Expected): Promise<Plan> {
  const source = typed(parts, expected);
  const tables: Plan[] = [];
  let blankRows = 0;
  try {
    let next = await source.next();
    for (; !next.done && next.value.schema.length === 0; next = await source.next()) {
      blankRows += next.value.batch.length;
    }
    if (next.done || blankRows > 0) {
      const names = next.done ? [...expected.keys()] : [next.value.schema[0].name];
      const schema = (names.length > 0 ? names : ['value']).map((name): Column => ({ name, type: 'null' }));
      const blanks = function* (): Iterable<Batch> {
        for (let left = blankRows; left > 0; left -= BATCH_ROWS) {
          const length = Math.min(left, BATCH_ROWS);
          yield { length, columns: schema.map(() => nulls(length)) };
        }
      };
      tables.push(await runner.store(schema, blanks(), {}));
    }
    while (!next.done) {
      const { schema } = next.value;
      const whileUnchanged = async function* (): AsyncIterable<Batch> {
        for (; !next.done && next.value.schema === schema; next = await source.next()) yield next.value.batch;
      };
      tables.push(await runner.store(schema, whileUnchanged(), {}));
    }
  } finally {
    await source.return(undefined);
  }
  return withExpectedBlanks(union(tables), expected);
}
