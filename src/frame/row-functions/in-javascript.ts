import { isDeepStrictEqual } from 'node:util';
import { join } from '../../plan/combine.js';
import { LognbError } from '../../plan/errors.js';
import { column, rowNumber } from '../../plan/expression.js';
import type { Plan } from '../../plan/query.js';
import { columnNames, type Batch, type Value } from '../../plan/schema.js';
import { select, sort, withScratch } from '../../plan/steps.js';
import { Expr } from '../expressions/expr.js';
import { rowGuard, rowMaker, rowsOf } from '../row-objects.js';
import { BATCH_ROWS, partsOf, storeParts, type Part } from '../row-store.js';
import { wrongArgument } from '../wrong-argument.js';
import { expectedColumns, expectedShape, expectedTotals } from './expected.js';
import type { Job, Reducer } from './job.js';
import { stoppingAtNullFields } from './null-fields.js';
import { columnsRead } from './syntax.js';

const batchesOf = ({ runner, verb, zone }: Job<unknown>, plan: Plan): AsyncIterable<Batch> =>
  runner.batchesFor(`The function given to ${verb}`, plan, zone);

/** Both would pass for true in a filter. */
function refuseMistaken(verb: string, result: unknown): void {
  if (result instanceof Promise) {
    throw new LognbError(`${verb} cannot wait for an async function; await what it needs before it`);
  }
  if (result instanceof Expr) {
    throw new LognbError(`the function given to ${verb} returned an expression; give ${verb} the expression itself`);
  }
}

/** What the function returns for each row, a batch at a time. Only the columns that it reads leave the engine. */
async function* results(job: Job): AsyncIterable<unknown[]> {
  const { input, verb, fn } = job;
  const all = columnNames(input.schema);
  const read = columnsRead(fn) ?? all;
  const call = stoppingAtNullFields(fn);
  const make = rowMaker(read, rowGuard(all));
  const needed = select(input, read.length > 0 ? read : all.slice(-1));
  for await (const batch of batchesOf(job, needed)) {
    const values = rowsOf(batch, make).map(call);
    for (const value of values) if (typeof value === 'object') refuseMistaken(verb, value);
    yield values;
  }
}

export function mapRows(job: Job): Promise<Plan> {
  return storeParts(job.runner, partsOf(results(job)), expectedColumns(job.fn, job.input.schema));
}

export function flatMapRows(job: Job): Promise<Plan> {
  async function* items(): AsyncIterable<unknown[]> {
    let pending: unknown[] = [];
    for await (const lists of results(job)) {
      for (const list of lists) {
        if (list === null || list === undefined) continue;
        if (!(list instanceof Object && Symbol.iterator in list))
          throw wrongArgument('flatMap', 'a function that returns an array', list);
        for (const item of list as Iterable<unknown>) {
          if (pending.push(item) < BATCH_ROWS) continue;
          yield pending;
          pending = [];
        }
      }
    }
    yield pending;
  }
  return storeParts(job.runner, partsOf(items()), expectedColumns(job.fn, job.input.schema, true));
}

/** The numbers of the rows that pass go back to the engine, which keeps the rows themselves. */
export async function filterRows(job: Job): Promise<Plan> {
  const { runner, input } = job;
  const [numbered, name] = withScratch(input, rowNumber, 'row');
  async function* kept(): AsyncIterable<Batch> {
    let seen = 0;
    for await (const verdicts of results(job)) {
      const numbers: number[] = [];
      verdicts.forEach((passes, index) => passes && numbers.push(seen + index + 1));
      seen += verdicts.length;
      if (numbers.length > 0) yield { length: numbers.length, columns: [numbers] };
    }
  }
  const numbers = await runner.store([{ name, type: 'integer' }], kept(), {});
  return select(join(numbered, numbers, [[name, name]], 'semi'), columnNames(input.schema));
}

/** The results are joined to `target` by their row numbers. */
export async function withResults(job: Job, target: Plan, name: string): Promise<Plan> {
  async function* parts(): AsyncIterable<Part> {
    for await (const values of results(job)) {
      yield { length: values.length, columns: new Map([[name, values]]) };
    }
  }
  const values = await storeParts(job.runner, parts(), new Map([[name, expectedShape(job.fn, job.input.schema)]]));
  const [numberedRows, left] = withScratch(target, rowNumber, `${name}_row`);
  const [numberedValues, right] = withScratch(values, rowNumber, 'row');
  const joined = join(numberedRows, numberedValues, [[left, right]], 'inner');
  return select(joined, [...columnNames(target.schema), name]);
}

/** Folds the values of a one-column frame, or else its rows. With no rows and no start, gives null. */
export async function reduceRows(job: Job<Reducer>, start: [unknown] | []): Promise<unknown> {
  const { input, fn } = job;
  const names = columnNames(input.schema);
  const make = rowMaker(names, rowGuard(names));
  let hasTotal = start.length > 0;
  let total: unknown = hasTotal ? start[0] : null;
  for await (const batch of batchesOf(job, input)) {
    for (const item of names.length === 1 ? batch.columns[0] : rowsOf(batch, make)) {
      total = hasTotal ? fn(total, item) : item;
      hasTotal = true;
    }
  }
  return total;
}

function sameKey(a: Value, b: Value): boolean {
  return a === b || Object.is(a, b) || (typeof a === 'object' && typeof b === 'object' && isDeepStrictEqual(a, b));
}

/** The engine sorts by key, so only one total is held at a time. */
export async function reducePairs(job: Job<Reducer>): Promise<Plan> {
  const { runner, input, fn } = job;
  const names = columnNames(input.schema);
  const sorted = sort(input, [{ by: column(names[0]), descending: false }]);
  async function* totals(): AsyncIterable<Part> {
    let open: { key: Value; total: unknown } | undefined;
    const part = (done: readonly { key: Value; total: unknown }[]): Part => ({
      length: done.length,
      columns: new Map([
        [names[0], done.map(({ key }) => key)],
        [names[1], done.map(({ total }) => total)],
      ]),
    });
    for await (const { length, columns } of batchesOf(job, sorted)) {
      const done = [];
      for (let index = 0; index < length; index++) {
        const [key, value] = [columns[0][index], columns[1][index]];
        if (open && sameKey(open.key, key)) open.total = fn(open.total, value);
        else {
          if (open) done.push(open);
          open = { key, total: value };
        }
      }
      if (done.length > 0) yield part(done);
    }
    if (open) yield part([open]);
  }
  return storeParts(runner, totals(), expectedTotals(input.schema));
}
