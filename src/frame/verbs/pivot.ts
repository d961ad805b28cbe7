import { check } from '../../plan/check.js';
import { LognbError } from '../../plan/errors.js';
import { call, column, literal, type Expression } from '../../plan/expression.js';
import type { Plan } from '../../plan/query.js';
import { findColumn, freshName, type Column, type Value } from '../../plan/schema.js';
import { aggregate, limit, type Named } from '../../plan/steps.js';
import { isoTime } from '../../plan/zone.js';
import type { Runner } from '../runner.js';

const MOST_COLUMNS = 200;

export interface Pivot {
  readonly by: Expression;
  readonly values?: readonly Value[];
}

/** A column per value of `pivot.by`, or per value and aggregate where there are several aggregates. */
export async function pivoted(
  runner: Runner,
  plan: Plan,
  keys: readonly Named[],
  pivot: Pivot,
  aggregates: readonly Named[],
): Promise<Plan> {
  const values =
    pivot.values ?? (await runner.rows(limit(aggregate(plan, [['by', pivot.by]], []), MOST_COLUMNS + 1))).flat();
  if (values.length > MOST_COLUMNS) {
    throw new LognbError(
      `a pivot makes at most ${MOST_COLUMNS} columns; list the values that you want as its second argument`,
    );
  }
  check(call('isIn', pivot.by, ...(pivot.values ?? []).map(literal)), plan.schema);
  const long = aggregate(
    plan,
    [...keys.map(([, key], index): Named => [`key${index}`, key]), ['by', pivot.by]],
    aggregates.map(([, value], index) => [`value${index}`, value]),
  );
  // Headings come from the data, where a value may equal a key's name, or be the text 'null'.
  const taken = keys.map(([name]): Column => ({ name, type: 'null' }));
  const unique = (wanted: string): string => {
    const name = freshName(taken, wanted);
    taken.push({ name, type: 'null' });
    return name;
  };
  const columns = values.flatMap((value) =>
    aggregates.map(([name], index): Named => {
      const heading = value instanceof Date ? isoTime(runner.zoneOf(plan), value.getTime()) : String(value);
      const { additive, zeroWhenEmpty } = findColumn(long.schema, `value${index}`);
      const cell = call('when', call('same', column('by'), literal(value)), column(`value${index}`), literal(null));
      const picked = call(additive ? 'sum' : 'max', cell);
      return [
        unique(aggregates.length > 1 ? `${heading}_${name}` : heading),
        additive || zeroWhenEmpty ? call('coalesce', picked, literal(0)) : picked,
      ];
    }),
  );
  return aggregate(
    long,
    keys.map(([name], index) => [name, column(`key${index}`)]),
    columns,
  );
}
