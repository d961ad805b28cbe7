import { LognbError } from '../plan/errors.js';
import { call } from '../plan/expression.js';
import type { Plan } from '../plan/query.js';
import { aggregate, type Named } from '../plan/steps.js';
import { toOutput } from '../render/output.js';
import { Expr, input, type Literal } from './expressions/expr.js';
import type { Frame } from './frame.js';
import { guardMethods, insteadOnGroups } from './misuse.js';
import type { AnyRow, ColumnOf, Flat, Names, Selected } from './row-types.js';
import { computing, wantedBy, type Outcome, type Wanted } from './verbs/columns.js';
import { pivoted } from './verbs/pivot.js';
import { countBy } from './verbs/summaries.js';
import { wrongArgument } from './wrong-argument.js';

/** What `agg` takes: aggregates, or an object that names them. */
export type Aggregates<Row> = Expr<unknown, Names<Row>> | Readonly<Record<string, Expr<unknown, Names<Row>>>>;

export function aggregatesOf(given: readonly unknown[]): Named[] {
  return wantedBy('agg', given).map(([name, value]) => {
    if (value instanceof Expr) return [name, value.node];
    throw wrongArgument('agg', "aggregates such as F.sum('size'), or an object that names them", value);
  });
}

/** A frame split into groups, waiting to be told what to compute for each. */
export class Grouped<Row, Keys> {
  readonly #frame: Frame<Row>;
  readonly #keys: readonly Wanted[];

  /** @internal */
  constructor(frame: Frame<Row>, keys: readonly Wanted[]) {
    this.#frame = frame;
    this.#keys = keys;
  }

  count(): Frame<Flat<Keys & { count: number }>> {
    return this.#summarise(countBy);
  }

  agg<const A extends readonly Aggregates<Row>[]>(...aggregates: A): Frame<Flat<Keys & Selected<A, Row>>> {
    return this.#summarise((plan, keys) => aggregate(plan, keys, aggregatesOf(aggregates)));
  }

  /** Spreads the groups' results over a column per value: the given ones, or else all. */
  pivot(by: ColumnOf<Row>, values?: readonly Literal[]): Pivoted<Row> {
    const spread = (aggregates: Named[]): Frame<AnyRow> =>
      this.#summarise(
        (plan, keys) => () => pivoted(this.#frame.session.runner, plan, keys, { by: input(by), values }, aggregates),
      );
    const pivot: Pivoted<Row> = {
      count: () => spread([['count', call('count')]]),
      agg: (...aggregates) => spread(aggregatesOf(aggregates)),
    };
    return guardMethods(pivot, insteadOnGroups);
  }

  /** @internal */
  [toOutput](): never {
    throw new LognbError('groupBy() needs to know what to compute; add .count() or .agg({ ... })');
  }

  #summarise<Result>(build: (plan: Plan, keys: Named[]) => Outcome): Frame<Result> {
    const { runner } = this.#frame.session;
    return this.#frame.derive((plan) => computing(runner, plan, 'groupBy', this.#keys, build));
  }
}

guardMethods(Grouped.prototype, insteadOnGroups);

export interface Pivoted<Row> {
  count(): Frame<AnyRow>;
  agg(...aggregates: readonly Aggregates<Row>[]): Frame<AnyRow>;
}
