import { nodesOf, type Expression } from '../../../plan/expression.js';
import type { Plan } from '../../../plan/query.js';
import { filter } from '../../../plan/steps.js';
import { namesInSql } from '../plans.js';

interface Widened {
  readonly plan: Plan;
  /** The columns by which a filter would choose a period. */
  readonly timely: readonly string[];
}

function dependsOn(value: Expression, names: readonly string[]): boolean {
  return nodesOf(value).some(
    (node) =>
      node.kind === 'window' ||
      (node.kind === 'column' && names.includes(node.name)) ||
      (node.kind === 'sql' && namesInSql(node.text, names).length > 0),
  );
}

const conditionsIn = (value: Expression): Expression[] =>
  value.kind === 'call' && value.name === 'and' ? value.args.flatMap(conditionsIn) : [value];

function widened(plan: Plan): Widened {
  if (plan.kind === 'filter') {
    const { plan: input, timely } = widened(plan.input);
    const kept = conditionsIn(plan.condition).filter((condition) => dependsOn(condition, timely));
    return { plan: kept.reduce(filter, input), timely };
  }
  if (plan.kind === 'project' && !plan.values.some((value) => dependsOn(value, []))) {
    const { plan: input, timely } = widened(plan.input);
    const derived = plan.schema.filter((_, index) => dependsOn(plan.values[index], timely));
    return { plan: { ...plan, input }, timely: derived.map(({ name }) => name) };
  }
  if (plan.kind === 'sort') return widened(plan.input);
  if (plan.kind === 'join' && plan.how === 'left') {
    const { plan: left, timely } = widened(plan.left);
    return {
      plan: { ...plan, left },
      timely: plan.on.some(([key]) => timely.includes(key)) ? [...timely, ...plan.taken] : timely,
    };
  }
  const timely = plan.schema.filter(
    ({ name, type }) => ['time', 'date'].includes(type) || ['file', 'line'].includes(name),
  );
  return { plan, timely: timely.map(({ name }) => name) };
}

/**
 * A settled plan without the filters that have nothing to do with time. Where all of a log's errors fall within one
 * hour, that hour stands out only against the log's whole span.
 */
export const wholePeriod = (plan: Plan): Plan => widened(plan).plan;
