import { refuseNamesAlike } from '../../engine/compile/user-sql.js';
import { call, column, literal, type Expression } from '../../plan/expression.js';
import type { Plan } from '../../plan/query.js';
import { filter } from '../../plan/steps.js';
import { isPlainObject } from '../../render/values.js';
import type { CallSite } from '../call-site.js';
import { Expr, type Literal } from '../expressions/expr.js';
import { filterRows, type Mapper } from '../row-functions/index.js';
import type { Runner } from '../runner.js';
import { wrongArgument } from '../wrong-argument.js';

export function filterBy(runner: Runner, plan: Plan, condition: unknown, site: CallSite): Plan {
  if (typeof condition === 'function') {
    return runner.defer(plan, (zone) => filterRows(runner, plan, condition as Mapper, zone), site);
  }
  const filtered = filter(plan, conditionOf('filter', condition));
  if (typeof condition !== 'string') return filtered;
  refuseNamesAlike(condition, plan.schema);
  // Only the engine can check SQL. Asking it here makes an error point at the filter.
  return runner.defer(
    plan,
    async (zone) => {
      await (await runner.session.engine()).describe(await runner.query(filtered, zone), runner.session.watcher);
      return filtered;
    },
    site,
  );
}

/** An expression, SQL text, or an object of the values that columns must have. */
export function conditionOf(verb: string, condition: unknown): Expression {
  if (condition instanceof Expr) return condition.node;
  if (typeof condition === 'string') return { kind: 'sql', text: condition };
  if (!isPlainObject(condition)) {
    const wanted =
      "a condition such as col('status').eq(404), 'status = 404', { status: 404 } or r => r.status === 404";
    throw wrongArgument(verb, wanted, condition);
  }
  const tests = Object.entries(condition).map(([name, wanted]) => {
    const value = new Expr(column(name));
    if (wanted instanceof RegExp) return value.matches(wanted).node;
    return (Array.isArray(wanted) || wanted instanceof Set ? value.isIn(wanted) : value.eq(wanted as Literal)).node;
  });
  return tests.length > 0 ? call('and', ...tests) : literal(true);
}
