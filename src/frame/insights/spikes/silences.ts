import { sumsOf, type Run } from './numbers.js';

/** A silence that says nothing about what is usual. `level` is the mean count of the buckets around it. */
export interface Outage extends Run {
  readonly level: number;
}

/** A mean of fewer rows, or of fewer buckets, is too rough to serve as a level. */
const ROWS_FOR_A_LEVEL = 30;
const BUCKETS_FOR_A_LEVEL = 6;
/** Silences of a length that occurs more often than this are the log's habit. */
const MOST_OUTAGES = 5;

export function emptyRuns(counts: Float64Array): Run[] {
  const runs: Run[] = [];
  for (let from = 0, to = 0; from < counts.length; from = ++to) {
    while (counts[to] === 0) to++;
    if (to > from) runs.push({ from, to });
  }
  return runs;
}

/** The unusually long empty runs between busy times. Left in, one that fills much of a log would pass for usual. */
export function outagesIn(counts: Float64Array): Outage[] {
  const runs = emptyRuns(counts);
  const habit = runs.map(({ from, to }) => to - from).sort((a, b) => b - a)[MOST_OUTAGES] ?? 0;
  const sum = sumsOf(counts);
  const busy = sumsOf(counts.map(Math.sign));
  return runs.flatMap(({ from, to }) => {
    const reach = Math.min(Math.max(to - from, BUCKETS_FOR_A_LEVEL), from, counts.length - to);
    const [before, after] = [sum(from - reach, from), sum(to, to + reach)];
    const isSteadyAround = habit > 0 || busy(from - reach, to + reach) >= Math.max(reach, BUCKETS_FOR_A_LEVEL);
    const isOutage = to - from > 2 * habit && Math.min(before, after) >= ROWS_FOR_A_LEVEL && isSteadyAround;
    return isOutage ? [{ from, to, level: (before + after) / (2 * reach) }] : [];
  });
}
