import { originOf, type Plan } from './query.js';

/** What is known of all the values of a column without reading them. It holds for any subset of the rows too. */
export interface Facts {
  /** There are no more rows than this. */
  readonly rows: number;
  readonly mayBeNull: boolean;
  /** Of a column of text. */
  readonly isAscii: boolean;
  /** Of a column of integers. */
  readonly range?: Range;
}

/** The least and the greatest of some whole numbers, all of them exact in JavaScript. */
export type Range = readonly [least: number, greatest: number];

export function rangeOf(least: number, greatest: number): Range | undefined {
  return Number.isSafeInteger(least) && Number.isSafeInteger(greatest) ? [least, greatest] : undefined;
}

export const onlyNulls = (rows: number): Facts => ({ rows, mayBeNull: true, isAscii: true, range: [0, 0] });

/** Of the rows of both together. */
export function jointFacts(a: Facts, b: Facts): Facts {
  return {
    rows: a.rows + b.rows,
    mayBeNull: a.mayBeNull || b.mayBeNull,
    isAscii: a.isAscii && b.isAscii,
    range: a.range && b.range && [Math.min(a.range[0], b.range[0]), Math.max(a.range[1], b.range[1])],
  };
}

export function factsOf(plan: Plan, name: string): Facts | undefined {
  const origin = originOf(plan, name);
  return origin?.table.facts?.get(origin.name);
}
