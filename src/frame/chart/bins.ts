import type { Column } from '../../plan/schema.js';
import { multiplesAround, roundStep } from '../../render/chart/number-scale.js';
import { F, type Expr } from '../expressions/index.js';
import { finite, finiteIn, rowsOf, type Dataset } from './dataset.js';

export interface Bins {
  /** A bin holds its lower edge, and not its upper one. None where there are no values. */
  readonly edges: readonly number[];
  readonly log: boolean;
  /** The index of a row's bin, or null. */
  readonly index: Expr;
}

/** Where the largest value is this many times the mean, equal bins would put nearly every row in the first. */
const LONG_TAIL = 20;

function linearEdges(min: number, max: number, count: number, whole: boolean): number[] {
  const range = max - min || Math.abs(max) || 1;
  const step = Math.max(roundStep(Math.max(range / count / 1.3, Math.abs(max) * 1e-11)), whole ? 1 : 0);
  // One bin alone would fill the chart.
  if (min === max) return multiplesAround(min - (min ? 2 * step : 0), max + 3 * step, step);
  return multiplesAround(min - step, max + step, step).filter(
    (_, at, all) => (all[at + 1] ?? Infinity) > min && (all[at - 1] ?? -Infinity) <= max,
  );
}

function logEdges(min: number, leastPositive: number, max: number, count: number): number[] {
  const [low, high] = [Math.floor(Math.log10(leastPositive)) - 1, Math.floor(Math.log10(max)) + 1];
  const factors = (high - low - 1) * 3 <= count * 1.3 ? [1, 2, 5] : [1];
  const all = Array.from({ length: high - low + 1 }, (_, at) => factors.map((f) => Number(`${f}e${low + at}`))).flat();
  const edges = all.filter((_, at) => (all[at + 1] ?? Infinity) > leastPositive && (all[at - 1] ?? 0) <= max);
  if (min > 0) return edges;
  return [...(min < 0 ? [-roundStep(-min)] : []), 0, ...edges];
}

/** A binary search by comparisons, because dividing by a width of 0.1 would put 0.3 in the wrong bin. */
function binIndex(value: Expr, edges: readonly number[], from = 0, to = edges.length - 1): Expr {
  if (to - from <= 1) return F.lit(from);
  const middle = (from + to) >> 1;
  return F.when(value.lt(edges[middle]), binIndex(value, edges, from, middle)).otherwise(
    binIndex(value, edges, middle, to),
  );
}

/** Bins with round edges: logarithmic where asked for, or where the values have a long tail. */
export async function binsOf(data: Dataset, column: Column, count: number, scale?: 'linear' | 'log'): Promise<Bins> {
  const value = finiteIn(column);
  const summary = {
    min: F.min(value),
    max: F.max(value),
    mean: F.mean(value),
    least: F.min(F.when(value.gt(0), value)),
  };
  const [min, max, mean, least] = (await rowsOf(data.frame.agg(summary)))[0].map(finite);
  if (min === null || max === null) return { edges: [], log: false, index: F.when(value.isNotNull(), 0) };
  const log = least !== null && (scale ? scale === 'log' : min >= 0 && max > mean! * LONG_TAIL && max >= least * 100);
  const edges = log
    ? logEdges(min, Math.max(least, max / 1e30), max, count)
    : linearEdges(min, max, count, column.type === 'integer');
  return { edges, log, index: F.when(value.isNotNull(), binIndex(value, edges)) };
}
