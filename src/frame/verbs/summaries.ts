import { LognbError } from '../../plan/errors.js';
import { call, column, literal, type Expression } from '../../plan/expression.js';
import type { Plan } from '../../plan/query.js';
import { columnNames, commonType, findColumn, freshName, isNumeric } from '../../plan/schema.js';
import type { Column, ColumnType, Schema } from '../../plan/schema.js';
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

const quantile = (value: Expression, fraction: number): Expression => call('percentile', value, literal(fraction));

export function describe(runner: Runner, plan: Plan, wanted: readonly string[]): Plan {
  const holdsNumbers = ({ type }: Column): boolean => isNumeric(type) || type === 'null';
  const columns =
    wanted.length > 0
      ? wanted.map((name) => findColumn(plan.schema, name))
      : plan.schema.filter((each) => holdsNumbers(each) && !each.label);
  if (columns.length === 0)
    throw new LognbError('there is no column of measurements to describe; try top() or nullCounts()');
  const other = columns.find((each) => !holdsNumbers(each));
  if (other) throw new LognbError(`describe needs numbers, and '${other.name}' has none; try top('${other.name}')`);
  return rowPerColumn(runner, plan, columns, (value) => ({
    count: call('count', value),
    mean: call('mean', value),
    stddev: call('stddev', value),
    min: call('min', value),
    p25: quantile(value, 0.25),
    median: quantile(value, 0.5),
    p75: quantile(value, 0.75),
    max: call('max', value),
  }));
}

export function nullCounts(runner: Runner, plan: Plan): Plan {
  return rowPerColumn(runner, plan, plan.schema, (value, type) => ({
    nulls: call('countIf', call('isNull', value)),
    empty: call('countIf', type === 'string' ? call('eq', value, literal('')) : literal(false)),
  }));
}

/** Computes the statistics of all columns in one pass, and then turns that one row on its side. */
function rowPerColumn(
  runner: Runner,
  plan: Plan,
  columns: Schema,
  statistics: (value: Expression, type: ColumnType) => Record<string, Expression>,
): Plan {
  const perColumn = columns.map(({ name, type }) => statistics(column(name), type));
  const names = Object.keys(perColumn[0]);
  const wide = aggregate(
    plan,
    [],
    perColumn.flatMap(Object.values).map((value, index) => [String(index), value]),
  );
  const ofStatistic = <T>(items: readonly T[], position: number): T[] =>
    items.filter((_, index) => index % names.length === position);
  const schema: Schema = [
    { name: 'column', type: 'string' },
    ...names.map((name, position) => ({ ...ofStatistic(wide.schema, position).reduce(sharedShape), name })),
  ];
  return runner.defer({ schema, lineage: plan.lineage }, async (zone) => {
    const [row] = await runner.rows(wide, zone);
    const values = [columnNames(columns), ...names.map((_, position) => ofStatistic(row, position))];
    return runner.store(schema, [{ length: columns.length, columns: values }], plan.lineage);
  });
}

function sharedShape(a: Column, b: Column): Column {
  return { ...a, type: commonType(a.type, b.type)!, unit: a.unit === b.unit ? a.unit : undefined, label: undefined };
}
