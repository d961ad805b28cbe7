import type { Expression } from '../../../plan/expression.js';
import type { Facts, Range } from '../../../plan/facts.js';
import type { ColumnType } from '../../../plan/schema.js';
import { all, ALWAYS, apply, NEVER, not, some, withoutNullTests } from './conditions.js';

/** A value that the engine computes. It is never null in the rows of its case. */
export interface Computed {
  readonly kind: 'string' | 'integer' | 'float' | 'time' | 'list' | 'other';
  readonly sql: Expression;
  /** On an integer that JavaScript may get as a bigint. */
  readonly mayBeHuge?: boolean;
  /** On an integer whose bounds are known. It is never -0. */
  readonly range?: Range;
  /** On an integer that JavaScript may have as -0, which SQL lacks. */
  readonly mayBeMinusZero?: boolean;
  /** On a float that is never NaN, nor past 2^53. */
  readonly isTame?: boolean;
}

/** A JavaScript value of one known type. */
export type Term =
  | Computed
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'object'; readonly entries: ReadonlyMap<string, Cases>; readonly isPair?: boolean }
  | { readonly kind: 'array'; readonly items: readonly Cases[] }
  | { readonly kind: 'match'; readonly text: Expression; readonly pattern: RegExp };

/** In place of a value: the function stopped at a null field, or `?.` is skipping the rest of its chain. */
export type Exit = { readonly kind: 'stopped' } | { readonly kind: 'skipped' };

export interface Case {
  readonly when: Expression;
  readonly term: Term | Exit;
}

/**
 * What a JavaScript expression comes to: each row meets exactly one `when`, and none is ever null. Null, true and
 * false are constants with cases of their own, so JavaScript itself works out what an operator does to them.
 */
export type Cases = readonly Case[];

export const always = (term: Term | Exit): Cases => [{ when: ALWAYS, term }];
export const constant = (value: unknown): Cases => always({ kind: 'constant', value });
export const computed = (kind: Computed['kind'], sql: Expression): Cases => always({ kind, sql });

export const isExit = (term: Term | Exit): term is Exit => term.kind === 'stopped' || term.kind === 'skipped';
export const isNullish = (term: Term | Exit): boolean => term.kind === 'constant' && term.value == null;

export const within = (condition: Expression, cases: Cases): Cases =>
  cases.map(({ when, term }) => ({ when: all(condition, when), term }));

export const anyOf = (cases: Cases): Expression => some(...cases.map(({ when }) => when));

export const whereTrue = (cases: Cases): Expression =>
  anyOf(cases.filter(({ term }) => term.kind === 'constant' && term.value === true));

export const either = (condition: Expression, then: Cases, otherwise: Cases): Cases =>
  merged([...within(condition, then), ...within(not(condition), otherwise)]);

export const truth = (condition: Expression): Cases => either(condition, constant(true), constant(false));

/** A value from the engine, with `missing` where it is null. */
export function nullable(sql: Expression, type: ColumnType, missing: null | undefined, facts?: Facts): Cases {
  if (type === 'null') return constant(missing);
  const kind = type === 'date' ? 'string' : type;
  const range = type === 'integer' ? facts?.range : undefined;
  const mayBeHuge = type === 'integer' && !range;
  const present =
    kind === 'boolean'
      ? truth(sql)
      : always({ kind, sql: type === 'date' ? apply('toText', sql) : sql, mayBeHuge, range });
  return facts?.mayBeNull === false ? present : either(apply('isNull', sql), constant(missing), present);
}

/** The SQL that picks among values. The last needs no condition. */
export function choice(branches: readonly (readonly [when: Expression, sql: Expression])[]): Expression {
  const last = branches.at(-1)![1];
  return branches
    .slice(0, -1)
    .reduceRight((rest, [when, sql]) => apply('when', withoutNullTests(when), sql, rest), last);
}

export function isAlike(a: Term | Exit, b: Term | Exit): boolean {
  if (a.kind === 'constant') return b.kind === 'constant' && Object.is(a.value, b.value);
  return a === b || (a.kind === b.kind && (isExit(a) || 'sql' in a));
}

/** One case for each constant and each type, or their number would double with every operator. */
export function merged(cases: Cases): Cases {
  const groups: Case[][] = [];
  for (const next of cases.filter(({ when }) => when !== NEVER)) {
    const group = groups.find(([{ term }]) => isAlike(term, next.term));
    if (group) group.push(next);
    else groups.push([next]);
  }
  return groups.map((group) => {
    const [{ term }] = group;
    const when = groups.length === 1 ? ALWAYS : anyOf(group);
    if (!('sql' in term) || group.every((each) => each.term === term)) return { when, term };
    const sql = choice(group.map((each) => [each.when, (each.term as Computed).sql]));
    const may = (flag: 'mayBeHuge' | 'mayBeMinusZero'): boolean => group.some((each) => (each.term as Computed)[flag]);
    return { when, term: { kind: term.kind, sql, mayBeHuge: may('mayBeHuge'), mayBeMinusZero: may('mayBeMinusZero') } };
  });
}

/** Carries on from each case that has a value. */
export function each(cases: Cases, next: (term: Term, when: Expression) => Cases): Cases {
  return merged(cases.flatMap(({ when, term }) => (isExit(term) ? [{ when, term }] : within(when, next(term, when)))));
}

/** Carries on from each combination of cases. */
export function eachOf([first, ...rest]: readonly Cases[], next: (terms: Term[]) => Cases): Cases {
  return first ? each(first, (term) => eachOf(rest, (others) => next([term, ...others]))) : next([]);
}

/** Carries on once, in the rows where none of the values stopped the function. */
export function unlessStopped(values: readonly Cases[], next: (values: Cases[]) => Cases): Cases {
  const stopped = anyOf(values.flat().filter(({ term }) => isExit(term)));
  if (stopped === ALWAYS) return always({ kind: 'stopped' });
  const rest = next(values.map((cases) => merged(cases.filter(({ term }) => !isExit(term)))));
  return either(stopped, always({ kind: 'stopped' }), rest);
}
