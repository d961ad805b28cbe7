import { LognbError } from '../../plan/errors.js';
import { call, column } from '../../plan/expression.js';
import type { Plan } from '../../plan/query.js';
import { columnNames, commonType, findColumn, freshName, typeOfValue } from '../../plan/schema.js';
import { project, select, withColumns, type Named } from '../../plan/steps.js';
import { isPlainObject } from '../../render/values.js';
import { Expr, input, operand } from '../expressions/expr.js';
import { withResults, type Mapper } from '../row-functions/index.js';
import type { Runner } from '../runner.js';
import { wrongArgument } from '../wrong-argument.js';

/** A column to make: from a name, an expression or a row function. */
export type Wanted = readonly [name: string, source: unknown];

/** A verb's outcome: a plan, or the work that finds it, where its columns depend on the data. */
export type Outcome = Plan | (() => Promise<Plan>);

export const planOf = async (outcome: Outcome): Promise<Plan> => (typeof outcome === 'function' ? outcome() : outcome);

export function wantedBy(verb: string, selectors: readonly unknown[]): Wanted[] {
  return selectors.flat().flatMap((selector): Wanted[] => {
    if (typeof selector === 'string') return [[selector, selector]];
    if (selector instanceof Expr) return [[selector.name, selector]];
    if (typeof selector === 'function' && (verb === 'groupBy' || verb === 'top')) return [['key', selector]];
    if (isPlainObject(selector)) return Object.entries(selector);
    throw wrongArgument(verb, "columns' names, expressions, or an object that names them", selector);
  });
}

/** Hands `then` the wanted columns as expressions, on a plan that has the results of any row functions among them. */
export function computing(
  runner: Runner,
  plan: Plan,
  verb: string,
  wanted: readonly Wanted[],
  then: (plan: Plan, columns: Named[]) => Outcome,
): Outcome {
  const isFunction = (source: unknown): source is Mapper => typeof source === 'function';
  if (!wanted.some(([, source]) => isFunction(source)))
    return then(
      plan,
      wanted.map(([name, source]) => [name, input(source)]),
    );
  return async () => {
    const columns: Named[] = [];
    let extended = plan;
    for (const [name, source] of wanted) {
      if (!isFunction(source)) {
        columns.push([name, input(source)]);
        continue;
      }
      const result = freshName(extended.schema, name);
      extended = await withResults(runner, plan, extended, result, verb, source);
      columns.push([name, column(result)]);
    }
    return planOf(then(extended, columns));
  };
}

export function addColumn(runner: Runner, plan: Plan, name: string, source: unknown): Outcome {
  if (typeof name !== 'string') throw wrongArgument('withColumn', 'a name and an expression', name);
  const names = [...new Set([...columnNames(plan.schema), name])];
  return computing(runner, plan, 'withColumn', [[name, source]], (extended, columns) =>
    select(withColumns(extended, columns), names),
  );
}

export function drop(plan: Plan, names: readonly string[]): Plan {
  for (const name of names) findColumn(plan.schema, name);
  return select(
    plan,
    columnNames(plan.schema).filter((name) => !names.includes(name)),
  );
}

export function rename(plan: Plan, given: unknown): Plan {
  if (!isPlainObject(given) || Object.values(given).some((name) => typeof name !== 'string')) {
    throw wrongArgument('rename', "an old and a new name, or an object such as { old: 'new' }", given);
  }
  const newNames = new Map(Object.entries(given as Record<string, string>));
  for (const name of newNames.keys()) findColumn(plan.schema, name);
  return project(
    plan,
    plan.schema.map(({ name }) => [newNames.get(name) ?? name, column(name)]),
  );
}

/** One value fills the named columns, or else all those of its type. An object gives a value per column. */
export function fillNull(plan: Plan, filling: unknown, names?: readonly string[]): Plan {
  const fitting = (): string[] => columnNames(plan.schema.filter(({ type }) => commonType(type, typeOfValue(filling))));
  const values = isPlainObject(filling)
    ? Object.entries(filling)
    : (names ?? fitting()).map((name) => [name, filling] as const);
  if (filling === null) throw new LognbError('fillNull needs a value to put in place of null');
  return withColumns(
    plan,
    values.map(([name, value]) => [name, call('coalesce', column(name), operand(value))]),
  );
}
