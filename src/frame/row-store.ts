import { union } from '../plan/combine.js';
import { LognbError } from '../plan/errors.js';
import type { Lineage, Plan } from '../plan/query.js';
import {
  commonType,
  typeOfValue,
  typeWords,
  type Batch,
  type Column,
  type Schema,
  type Value,
} from '../plan/schema.js';
import type { Runner } from './runner.js';
import { describeValue } from './wrong-argument.js';

/** Some rows, as the values of each column by its name. */
export interface Part {
  readonly length: number;
  readonly columns: ReadonlyMap<string, readonly unknown[]>;
}

type Form = 'an object' | 'a pair' | 'a single value';

function formOf(item: unknown): Form {
  if (typeof item !== 'object' || item instanceof Date) return 'a single value';
  if (Array.isArray(item)) return item.length === 2 ? 'a pair' : 'a single value';
  return Object.prototype.toString.call(item) === '[object Object]' ? 'an object' : 'a single value';
}

/** An object gives its columns, a pair gives `key` and `value`, and anything else gives `value`. */
export async function* partsOf(
  lists: AsyncIterable<readonly unknown[]> | Iterable<readonly unknown[]>,
): AsyncIterable<Part> {
  let first: { form: Form; item: unknown } | undefined;
  for await (const items of lists) {
    const columns = new Map<string, unknown[]>();
    const put = (name: string, index: number, value: unknown): void => {
      if (!columns.has(name)) columns.set(name, new Array<unknown>(items.length).fill(null));
      columns.get(name)![index] = value;
    };
    items.forEach((item, index) => {
      if (item === null || item === undefined) return;
      const form = formOf(item);
      first ??= { form, item };
      if (form !== first.form) {
        const clash = `one row is ${first.form}, ${describeValue(first.item)}, and another ${form}, ${describeValue(item)}`;
        throw new LognbError(`${clash}; make them all objects, such as { value: ... }`);
      }
      if (form === 'a single value') return put('value', index, item);
      if (form === 'an object') return Object.keys(item).forEach((name) => put(name, index, (item as never)[name]));
      put('key', index, (item as unknown[])[0]);
      put('value', index, (item as unknown[])[1]);
    });
    if (items.length > 0) yield { length: items.length, columns };
  }
}

function widened(column: Column, values: readonly unknown[]): Column {
  let { type } = column;
  for (const value of values) {
    const next = typeOfValue(value);
    if (next === type) continue;
    if (value instanceof Promise)
      throw new LognbError(`'${column.name}' got a promise; a row function cannot be async, so await values before it`);
    const common = commonType(type, next);
    if (!common) {
      const clash = `'${column.name}' holds ${typeWords[type]} in one row and ${describeValue(value)} in another`;
      throw new LognbError(`${clash}; give a column one type, with null for what is missing`);
    }
    type = common;
  }
  return type === column.type ? column : { ...column, type, packed: type === 'other' || undefined };
}

const stored = (value: unknown): Value =>
  value === undefined || (value instanceof Date && Number.isNaN(value.getTime())) ? null : (value as Value);

/** Each batch with the schema so far, which is the same object until a column appears or widens. */
async function* typed(parts: AsyncIterable<Part>): AsyncGenerator<{ schema: Schema; batch: Batch }> {
  let schema: Schema = [];
  for await (const { length, columns } of parts) {
    const added = [...columns.keys()].filter((name) => !schema.some((known) => known.name === name));
    const next = [...schema, ...added.map((name): Column => ({ name, type: 'null' }))].map((known) =>
      widened(known, columns.get(known.name) ?? []),
    );
    if (next.some((column, index) => column !== schema[index])) schema = next;
    const values = schema.map(({ name }) => columns.get(name)?.map(stored) ?? new Array<Value>(length).fill(null));
    yield { schema, batch: { length, columns: values } };
  }
}

/**
 * Streams rows from JavaScript into the engine, learning their columns on the way. When those change, a new table
 * begins, so a late surprise widens the result and loses nothing. `whenEmpty` names the columns where no row does.
 */
export async function storeParts(
  runner: Runner,
  parts: AsyncIterable<Part>,
  whenEmpty: () => readonly string[],
  lineage: Lineage,
): Promise<Plan> {
  const source = typed(parts);
  const tables: Plan[] = [];
  let blankRows = 0;
  try {
    let next = await source.next();
    for (; !next.done && next.value.schema.length === 0; next = await source.next())
      blankRows += next.value.batch.length;
    if (next.done || blankRows > 0) {
      const names = next.done ? whenEmpty() : [next.value.schema[0].name];
      const blanks = { length: blankRows, columns: names.map(() => new Array<Value>(blankRows).fill(null)) };
      tables.push(
        await runner.store(
          names.map((name) => ({ name, type: 'null' })),
          blankRows > 0 ? [blanks] : [],
          lineage,
        ),
      );
    }
    while (!next.done) {
      const { schema } = next.value;
      const whileUnchanged = async function* (): AsyncIterable<Batch> {
        for (; !next.done && next.value.schema === schema; next = await source.next()) yield next.value.batch;
      };
      tables.push(await runner.store(schema, whileUnchanged(), lineage));
    }
  } finally {
    await source.return(undefined);
  }
  return union(tables);
}
