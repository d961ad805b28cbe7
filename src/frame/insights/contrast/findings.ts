import { union } from '../../../plan/combine.js';
import { call, column, literal, type Expression } from '../../../plan/expression.js';
import type { Plan } from '../../../plan/query.js';
import type { Value } from '../../../plan/schema.js';
import { aggregate, filter, limit, project, sort, unchanged, withColumns } from '../../../plan/steps.js';
import type { Zone } from '../../../plan/zone.js';
import { sortKey } from '../../expressions/expr.js';
import { col, desc, F } from '../../expressions/index.js';
import type { Runner } from '../../runner.js';
import { named } from '../plans.js';
import type { Feature } from './features.js';

export interface Sets {
  readonly all: Plan;
  readonly inside: Plan;
}

/** A value that is more common inside than outside. `inside` and `outside` are its shares. */
export interface Finding {
  readonly feature: Feature;
  readonly value: string | null;
  readonly count: number;
  readonly inside: number;
  readonly outside: number;
  /** Its rows in both sets together. */
  readonly total: number;
}

export const FEWEST_ROWS = 3;
export const LEAST_SHARE = 0.01;
export const LEAST_LIFT = 1.5;
const CANDIDATES_PER_FEATURE = 25;
/** Each repeats the frame's own steps, and an engine limits the steps in a query. */
const FEATURES_PER_QUERY = 4;
/** The chance that rows picked at random give any finding at all. */
const FALSE_ALARM_RATE = 0.01;
const NEARLY_UNIQUE = 0.8;
/** Beside the best finding, one this much weaker only distracts. */
const WEAKEST = 0.05;

/** A feature as findings spell it. */
export const textOf = ({ value, fold = (same) => same }: Feature): Expression => call('toText', fold(value));

/** A feature's most common values inside, each with its counts and those of the whole feature. */
function candidates({ all, inside }: Sets, { value, fold }: Feature, index: number): Plan {
  const countedAs = (plan: Plan, name: string): Plan => aggregate(plan, [['value', value]], [[name, call('count')]]);
  const counts = aggregate(
    union([countedAs(inside, 'count'), countedAs(all, 'total')]),
    [['value', fold ? fold(column('value')) : column('value')]],
    named({ count: F.coalesce(F.sum('count'), 0), total: F.coalesce(F.sum('total'), 0) }),
  );
  const withSizes = withColumns(
    counts,
    named({
      insideRows: F.sum('count').over(),
      allRows: F.sum('total').over(),
      distinct: F.count('value').over(),
      filled: F.sum(F.when(col('value').isNotNull(), col('total'))).over(),
    }),
  );
  const common = sort(filter(withSizes, col('count').ge(FEWEST_ROWS).node), [sortKey(desc('count'))]);
  return project(limit(common, CANDIDATES_PER_FEATURE), [
    ['value', call('toText', column('value'))],
    ['feature', literal(index)],
    ...unchanged(['count', 'total', 'insideRows', 'allRows', 'distinct', 'filled']),
  ]);
}

/** Half the G statistic of a two-by-two table: chance gives so uneven a table at most about once in e to this power. */
function evidence(count: number, total: number, insideRows: number, allRows: number): number {
  const term = (seen: number, row: number, column: number): number =>
    seen > 0 ? seen * Math.log((seen * allRows) / (row * column)) : 0;
  const [outsideRows, others] = [allRows - insideRows, allRows - total];
  return (
    term(count, insideRows, total) +
    term(insideRows - count, insideRows, others) +
    term(total - count, outsideRows, total) +
    term(others - insideRows + count, outsideRows, others)
  );
}

/** High for a value that covers much of the inside and little of the outside. */
const strength = ({ inside, outside, feature }: Finding): number => (feature.weight * (inside - outside) ** 2) / inside;

/** Every finding that chance does not account for, the strongest first. */
export async function findingsIn(
  runner: Runner,
  sets: Sets,
  features: readonly Feature[],
  zone: Zone,
): Promise<Finding[]> {
  const plans = features.map((one, index) => candidates(sets, one, index));
  const rows: Value[][] = [];
  while (plans.length > 0) rows.push(...(await runner.rows(union(plans.splice(0, FEATURES_PER_QUERY)), zone)));
  const findings = rows
    .flatMap(([value, ...numbers]): Finding[] => {
      const [index, count, total, insideRows, allRows, distinct, filled] = numbers.map(Number);
      const [inside, outside] = [count / insideRows, (total - count) / (allRows - insideRows)];
      // Every value of every feature had its chance to stand out.
      const needed = Math.log(((distinct + 1) * features.length) / FALSE_ALARM_RATE);
      const isNearlyUnique = distinct > NEARLY_UNIQUE * filled && inside < 0.5;
      const stands = inside >= LEAST_SHARE && inside >= LEAST_LIFT * outside && !isNearlyUnique;
      if (!stands || evidence(count, total, insideRows, allRows) < needed) return [];
      return [{ feature: features[index], value: value as string | null, count, inside, outside, total }];
    })
    .sort((a, b) => strength(b) - strength(a));
  return findings.filter((finding) => strength(finding) >= WEAKEST * strength(findings[0]));
}
