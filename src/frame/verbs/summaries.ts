import { union } from '../../plan/combine.js';
import { LognbError } from '../../plan/errors.js';
import { call, column, literal, type Expression } from '../../plan/expression.js';
import type { Plan } from '../../plan/query.js';
import { columnNames, findColumn, freshName, isNumeric, type Schema } from '../../plan/schema.js';
import { aggregate, limit, sort, type Named } from '../../plan/steps.js';
import type { Runner } from '../runner.js';

/** A key may itself be called `count`, as when counting counts. */
export function countBy(plan: Plan, keys: readonly Named[]): Plan {
  const name = freshName(
    keys.map(([key]) => ({ name: key, type: 'null' })),
    'count',
  );
  return aggregate(plan, keys, [[name, call('count')]]);
}

export function top(plan: Plan, keys: readonly Named[], count: number): Plan {
  const counts = countBy(plan, keys);
  return limit(sort(counts, [{ by: column(counts.schema.at(-1)!.name), descending: true }]), count);
}

export function describe(plan: Plan, wanted: readonly string[]): Plan {
  const names =
    wanted.length > 0
      ? wanted
      : columnNames(plan.schema.filter(({ type, label }) => (isNumeric(type) || type === 'null') && !label));
  if (names.length === 0)
    throw new LognbError('there is no column of measurements to describe; try top() or nullCounts()');
  const rowFor = (name: string): Plan => {
    const value = column(name);
    const at = (fraction: number): Expression => call('percentile', value, literal(fraction));
    const statistics = {
      column: literal(name),
      count: call('count', value),
      mean: call('mean', value),
      stddev: call('stddev', value),
      min: call('min', value),
      p25: at(0.25),
      median: at(0.5),
      p75: at(0.75),
      max: call('max', value),
    };
    const { type } = findColumn(plan.schema, name);
    if (!isNumeric(type) && type !== 'null')
      throw new LognbError(`describe needs numbers, and '${name}' has none; try top('${name}')`);
    return aggregate(plan, [], Object.entries(statistics));
  };
  return union(names.map(rowFor));
}

const nullCountColumns: Schema = [
  { name: 'column', type: 'string' },
  { name: 'nulls', type: 'integer', additive: true },
  { name: 'empty', type: 'integer', additive: true },
];

/** Counts all columns in one pass, and then turns that one row on its side. */
export function nullCounts(runner: Runner, plan: Plan): Plan {
  const tests = plan.schema.flatMap(({ name, type }) => [
    call('isNull', column(name)),
    type === 'string' ? call('eq', column(name), literal('')) : literal(false),
  ]);
  const counts = aggregate(
    plan,
    [],
    tests.map((test, index) => [String(index), call('countIf', test)]),
  );
  return runner.defer({ schema: nullCountColumns, lineage: plan.lineage }, async (zone) => {
    const [row] = await runner.rows(counts, zone);
    const every = (parity: number): typeof row => row.filter((_, index) => index % 2 === parity);
    const batch = { length: plan.schema.length, columns: [columnNames(plan.schema), every(0), every(1)] };
    return runner.store(nullCountColumns, [batch], plan.lineage);
  });
}
