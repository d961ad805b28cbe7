import { LognbError } from '../plan/errors.js';
import { reference } from './reference/index.js';

// Cells run without a type check, so these mistakes would otherwise pass in silence, or as a bare TypeError.

const FIRST_OF_EACH = "for the first row of each key, filter(F.rowNumber().over({ partitionBy: 'host' }).eq(1))";

/** What someone who gives more arguments is likely to want. */
const forMoreArguments: Readonly<Record<string, string>> = {
  filter: 'combine conditions with F.and(a, b)',
  where: 'combine conditions with F.and(a, b)',
  and: 'use F.and(a, b, c)',
  or: 'use F.or(a, b, c)',
  eq: 'use isIn(a, b)',
  union: 'chain them: a.union(b).union(c)',
  distinct: `select the columns first, or ${FIRST_OF_EACH}`,
  count: "to count a column's values, use agg(F.count('name'))",
  display: 'call it once for each value',
  first: 'use take(count)',
  top: "put several columns in a list: top(['host', 'path'], 10)",
  fillNull: 'put the columns in a list',
  'F.countDistinct': "use select('a', 'b').distinct().count()",
  'F.lag': 'for a default, use F.coalesce',
  'F.lead': 'for a default, use F.coalesce',
};

function mostArguments(signature: string): number {
  const list = /\((.*)\)/.exec(signature)?.[1].replace(/\{.*?\}/g, 'options');
  if (list === undefined || list.includes('...')) return Infinity;
  return list ? list.split(',').length : 0;
}

/** As in `names.map(F.sum)`, which adds an index and the array. */
const isFromArray = ([item, index, array, ...more]: readonly unknown[]): boolean =>
  more.length === 0 && typeof index === 'number' && Array.isArray(array) && array[index] === item;

/** `fn`, refusing more arguments than the reference gives it under `name`. */
export function withArity<Fn extends (...args: never[]) => unknown>(name: string, fn: Fn): Fn {
  const signature = reference.find((entry) => entry.name === name)?.signature ?? '';
  const most = mostArguments(signature);
  if (most === Infinity) return fn;
  return new Proxy(fn, {
    apply(target, receiver, given: unknown[]) {
      const args = isFromArray(given) ? given.slice(0, 1) : given;
      if (args.slice(most).every((arg) => arg === undefined)) return Reflect.apply(target, receiver, args);
      const takes = most === 0 ? 'no arguments' : most === 1 ? 'one argument' : `at most ${most} arguments`;
      const remedy = forMoreArguments[name] ?? `write it as ${signature}`;
      throw new LognbError(`${name} takes ${takes}, but got ${args.length}; ${remedy}`);
    },
  });
}

/**
 * Applies `withArity` to an object's methods. `insteadOf` says what to write for names that other libraries have;
 * calling one says so, but they are not properties, and completion does not offer them.
 */
export function guardMethods<Owner extends object>(
  owner: Owner,
  insteadOf: Readonly<Record<string, string>> = {},
  prefix = '',
): Owner {
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
    if (typeof value === 'function') Object.defineProperty(owner, name, { value: withArity(prefix + name, value) });
  }
  const advice = new Map(
    Object.entries(insteadOf).flatMap(([names, remedy]) => names.split(' ').map((name) => [name, remedy])),
  );
  const fallback = new Proxy(
    {},
    {
      get(target, name, receiver) {
        if (typeof name !== 'string' || !advice.has(name)) return Reflect.get(target, name, receiver);
        return () => {
          throw new LognbError(`there is no ${prefix}${name}(); ${advice.get(name)}`);
        };
      },
    },
  );
  return Object.setPrototypeOf(owner, fallback);
}

export const insteadOnFrames = {
  withColumnRenamed: 'use rename(from, to)',
  'dropDuplicates drop_duplicates': `use distinct(), or ${FIRST_OF_EACH}`,
  'unionAll unionByName concat': 'use union(other)',
  fillna: 'use fillNull(value)',
  dropna: "use filter(col('name').isNotNull())",
  'head slice': 'use limit(count), or take(count) for an array',
  groupby: 'use groupBy',
  'sortBy sortByKey sort_values': "use sort('name') or sort(desc('name'))",
  'countByValue value_counts': "use top('name')",
  'toPandas toArray': 'use collect()',
  'forEach foreach': 'use for await (const row of frame)',
  persist: 'use cache()',
  'selectExpr createOrReplaceTempView': 'use sql`select … from ${frame}`',
  plot: 'use chart()',
};

export const insteadOnGroups = {
  'sum mean avg min max': "use agg, as in agg({ bytes: F.sum('size') })",
};

export const insteadOnExpressions = {
  desc: "use desc('name')",
  asc: 'a sort ascends unless its key is wrapped in desc()',
  isin: 'use isIn',
  as: 'use alias(name)',
  'like rlike': 'use contains, startsWith, endsWith, or matches(/…/)',
  includes: 'use contains(text)',
  gte: 'use ge',
  lte: 'use le',
  getItem: 'use at(index)',
};

export const insteadOfFunctions = {
  avg: 'use F.mean',
  col: "use col('name')",
  desc: "use desc('name')",
  'count_distinct approx_count_distinct': 'use F.countDistinct',
  'percentile_approx quantile': 'use F.percentile',
  regexp_extract: 'use F.regexpExtract',
  to_date: 'use F.date',
  to_timestamp: 'use F.parseTime',
  'day dayofmonth': 'use F.dayOfMonth, or F.date to keep months apart',
  dayofweek: 'use F.dayOfWeek',
  'window date_trunc': "use F.bucket('time', '5m')",
  row_number: 'use F.rowNumber',
  explode: 'use flatMap',
  'udf substring trim regexp_replace': "use a row function, as in withColumn('name', r => r.path.slice(0, 4))",
};
