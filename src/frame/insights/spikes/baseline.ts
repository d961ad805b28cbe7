import { DAY, HOUR, MINUTE } from '../../../plan/zone.js';
import { FEWEST_DAYS, peerFinder, type Peers } from './calendar.js';
import { clamp, median, movingMean, movingMedian, sumsOf, type Run } from './numbers.js';
import type { Series } from './series.js';

export interface Baseline {
  /** The usual count of each bucket. Never zero. */
  readonly expected: Float64Array;
  /** Long silences, which say nothing about what is usual. */
  readonly outages: readonly Run[];
  /** Undefined where the log is too short to show a daily cycle. */
  readonly peersOf?: (bucket: number) => Peers;
}

/** A mean of fewer rows is too rough to serve as a level. */
const ROWS_FOR_A_LEVEL = 30;

export function emptyRuns(counts: Float64Array): Run[] {
  const runs: Run[] = [];
  for (let from = 0, to = 0; from < counts.length; from = ++to) {
    while (counts[to] === 0) to++;
    if (to > from) runs.push({ from, to });
  }
  return runs;
}

/** Empty runs between busy times that are longer than is this log's habit, each with the level around it. */
function outagesIn(counts: Float64Array, shortest: number): (Run & { level: number })[] {
  const runs = emptyRuns(counts);
  const habit = runs.map(({ from, to }) => to - from).sort((a, b) => b - a)[5] ?? 0;
  const sum = sumsOf(counts);
  return runs.flatMap(({ from, to }) => {
    if (to - from < shortest || to - from <= 2 * habit) return [];
    const reach = Math.min(Math.max(to - from, 6), from, counts.length - to);
    const sides = [sum(from - reach, from), sum(to, to + reach)];
    const busy = [...counts.subarray(from - reach, from), ...counts.subarray(to, to + reach)].filter(Boolean).length;
    const isBetweenBusyTimes = Math.min(...sides) >= ROWS_FOR_A_LEVEL && busy >= Math.max(reach, 6);
    return isBetweenBusyTimes ? [{ from, to, level: (sides[0] + sides[1]) / (2 * reach) }] : [];
  });
}

export function baselineOf(series: Series): Baseline {
  const { counts, step } = series;
  const buckets = (length: number): number => Math.round(length / step);
  const hasCycle = step <= DAY && counts.length * step >= FEWEST_DAYS * DAY;
  const outages = outagesIn(counts, hasCycle ? buckets(DAY) : 1);
  const filled = counts.slice();
  for (const { from, to, level } of outages) filled.fill(level, from, to);

  // Where rows are rare, it takes many buckets to see a level.
  const busyShare = filled.filter(Boolean).length / filled.length;
  const sparseReach = Math.floor(Math.min((1 - busyShare) * (8 / busyShare), counts.length / 8));
  const peersOf = hasCycle ? peerFinder(series) : undefined;
  let usual: Float64Array;
  if (peersOf) {
    const reach = Math.max(Math.floor((15 * MINUTE) / step), Math.min(sparseReach, buckets(12 * HOUR)));
    usual = byTimeOfDay(movingMean(filled, reach), peersOf, Math.max(buckets(DAY), 4 * reach, 6));
  } else {
    const reach = Math.max(Math.min(buckets(2 * HOUR), counts.length), 4 * sparseReach, 5);
    usual = movingMedian(movingMean(filled, sparseReach), reach);
  }

  // No rows so far do not make one impossible, and a stray one is no incident.
  const least = Math.max(
    1 / counts.length,
    median(movingMean(filled, Math.max(sparseReach, buckets(12 * HOUR) >> 3))) / 50,
  );
  const expected = usual.map((level) => Math.max(level, least));
  // The log begins and ends somewhere within these two.
  for (const end of [0, counts.length - 1]) expected[end] = clamp(counts[end], least, expected[end]);
  return { expected, outages, peersOf };
}

/** The median over days like each bucket's own, scaled by how busy the buckets within `reach` of it are. */
function byTimeOfDay(levels: Float64Array, peersOf: (bucket: number) => Peers, reach: number): Float64Array {
  const hasAlike = new Uint8Array(levels.length);
  const profile = levels.map((own, bucket) => {
    const { daily, areAlike } = peersOf(bucket);
    hasAlike[bucket] = Number(areAlike);
    return median([own, ...daily.map((peer) => levels[peer])]);
  });
  const ratios = profile.map((level, bucket) => (level > 0 ? levels[bucket] / level : NaN));
  const slow = movingMedian(ratios, reach);
  const quick = hasAlike.includes(0) ? movingMedian(ratios, Math.ceil(reach / 4)) : slow;
  // Bounds keep a long incident from passing for usual. A weekend that has only working days to go by needs more room.
  return profile.map((level, bucket) => {
    const scale = hasAlike[bucket] ? clamp(slow[bucket], 1 / 1.6, 1.6) : clamp(quick[bucket], 0.1, 3);
    return Number.isNaN(scale) ? level : level * scale;
  });
}
