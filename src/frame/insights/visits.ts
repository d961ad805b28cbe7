import { LognbError } from '../../plan/errors.js';
import { column } from '../../plan/expression.js';
import type { Plan } from '../../plan/query.js';
import { columnNames } from '../../plan/schema.js';
import { filter, project, sort, unchanged, withColumns, type Named } from '../../plan/steps.js';
import { sortKey, type Expr } from '../expressions/expr.js';
import { col, F } from '../expressions/index.js';
import type { Frame } from '../frame.js';
import type { AnyRow, Flat, Names } from '../row-types.js';
import { checkOptions, wrongArgument } from '../wrong-argument.js';
import { has, lengthOption, named, needTimes } from './plans.js';

export interface VisitOptions<By extends string = Names<AnyRow>> {
  /** A longer pause ends a visit. Default: '30m'. */
  readonly gap?: string;
  /** The columns that tell visitors apart. Default: host and agent. */
  readonly by?: By | readonly By[];
}

/** A row of `visits`: the visitor's columns, then the visit's own. */
export type Visit<Row = AnyRow, By extends string = 'host' | 'agent'> = Flat<
  Pick<Row, NoInfer<By> & keyof Row> & {
    start: Date;
    end: Date;
    /** Milliseconds from the first request to the last. */
    duration: number;
    requests: number;
    bytes: number;
    firstPath: string;
    lastPath: string;
  }
>;

export function visits<Row, By extends Names<Row> = Names<Row> & ('host' | 'agent')>(
  frame: Frame<Row>,
  options: VisitOptions<By> = {},
): Frame<Visit<Row, By>> {
  checkOptions('visits', options, ['gap', 'by']);
  const gap = lengthOption("visits' gap", options.gap ?? '30m');
  return frame.derive((plan) => {
    needTimes('visits', plan);
    return visitsIn(plan, visitorColumns(plan, options.by), gap);
  });
}

function visitorColumns({ schema }: Plan, by: unknown): string[] {
  const names = columnNames(schema);
  if (by === undefined) {
    if (names.includes('host')) return ['host', 'agent'].filter((name) => names.includes(name));
    throw new LognbError("visits needs a column 'host'; or name what tells visitors apart, as in { by: 'user' }");
  }
  const given: unknown[] = [by].flat();
  if (given.length > 0 && given.every((name) => typeof name === 'string')) return given;
  throw wrongArgument("visits' by", 'the names of the columns that tell visitors apart', by);
}

function visitsIn(plan: Plan, by: readonly string[], gap: number): Plan {
  const hasSizes = has(plan, 'size', 'integer', 'float');
  const hasPaths = has(plan, 'path', 'string');
  // Under working names, so that a visitor's column may be called anything.
  const keys = by.map((name, index): Named => [`key${index}`, column(name)]);
  const window = { partitionBy: keys.map(([key]) => key), orderBy: 'time' };
  const time = col('time');
  const size = F.coalesce('size', 0);
  const isPause = (length: Expr): Expr => F.coalesce(length.gt(gap), true);

  const requests = project(filter(plan, time.isNotNull().node), [
    ...keys,
    ...unchanged(['time', ...(hasSizes ? ['size'] : []), ...(hasPaths ? ['path'] : [])]),
  ]);
  // The log is sorted once. Running totals then let all but the first and last request of each visit go.
  const marked = withColumns(
    requests,
    named({
      opens: isPause(time.sub(F.lag('time').over(window))),
      closes: isPause(F.lead('time').over(window).sub(time)),
      rowsSoFar: F.count().over(window),
      ...(hasSizes && { bytesSoFar: F.sum(size).over(window) }),
    }),
  );
  const atClose = (name: string): Expr =>
    F.when(col('closes'), col(name)).otherwise(F.lead(name).over({ ...window, orderBy: 'rowsSoFar' }));
  const own = named({
    start: time,
    end: atClose('time'),
    duration: atClose('time').sub(time),
    requests: atClose('rowsSoFar').sub(col('rowsSoFar')).add(1),
    ...(hasSizes && { bytes: atClose('bytesSoFar').sub(col('bytesSoFar')).add(size) }),
    ...(hasPaths && { firstPath: col('path'), lastPath: atClose('path') }),
  });
  const paired = withColumns(filter(marked, col('opens').or(col('closes')).node), own);
  const ordered = sort(filter(paired, column('opens')), ['start', ...window.partitionBy].map(sortKey));
  const result = project(ordered, [
    ...by.map((name, index): Named => [name, column(keys[index][0])]),
    ...unchanged(own.map(([name]) => name)),
  ]);
  const isTotal = (name: string): boolean => name === 'requests' || name === 'bytes';
  return { ...result, schema: result.schema.map((one) => (isTotal(one.name) ? { ...one, additive: true } : one)) };
}
