import { DAY, HOUR, MINUTE } from '../../../plan/zone.js';
import { FEWEST_DAYS, peerFinder, type Peers } from './calendar.js';
import { clamp, median, movingMean, movingMedian } from './numbers.js';
import type { Series } from './series.js';
import { outagesIn } from './silences.js';

export interface Baseline {
  /** The usual count of each bucket. Never zero. */
  readonly expected: Float64Array;
  /** Whether a bucket's usual count comes from other days, and not only from its neighbours. */
  knowsCycle(bucket: number): boolean;
  /** False within an outage. */
  isTelling(bucket: number): boolean;
  /** Undefined where the log is too short to show a daily cycle. */
  readonly peersOf?: (bucket: number) => Peers;
}

/** Where rows are rare, a level is the mean of enough buckets to hold about twice this many that have some. */
const BUSY_BUCKETS_EACH_SIDE = 8;
/** A bucket this many times as high as its neighbours is no part of their level. */
const PEAK = 4;

export function baselineOf(series: Series): Baseline {
  const { counts, step } = series;
  const buckets = (length: number): number => Math.round(length / step);
  const outages = outagesIn(counts);
  const long = outages.filter(({ from, to }) => to - from >= buckets(DAY));
  const logged = long.reduce((left, { from, to }) => left - (to - from), counts.length);
  const hasCycle = step <= DAY && logged * step >= FEWEST_DAYS * DAY;

  // Other days show whether a shorter silence is usual, as where a site closes at night.
  const filled = counts.slice();
  const telling = new Uint8Array(counts.length).fill(1);
  for (const { from, to, level } of hasCycle ? long : outages) {
    filled.fill(level, from, to);
    telling.fill(0, from, to);
  }
  const isTelling = (bucket: number): boolean => telling[bucket] === 1;

  const busyShare = filled.filter(Boolean).length / filled.length;
  const sparseReach = Math.floor(Math.min((BUSY_BUCKETS_EACH_SIDE * (1 - busyShare)) / busyShare, counts.length / 8));
  const byNeighbours = (): Float64Array => {
    const levels = movingMean(filled, sparseReach).map((level, bucket) => (isTelling(bucket) ? level : NaN));
    const medians = movingMedian(levels, Math.max(Math.min(buckets(2 * HOUR), counts.length), 4 * sparseReach, 5));
    return medians.map((level, bucket) => (isTelling(bucket) ? level : filled[bucket]));
  };

  const peersOf = hasCycle ? peerFinder(series, isTelling) : undefined;
  const reach = Math.max(Math.floor((15 * MINUTE) / step), Math.min(sparseReach, buckets(12 * HOUR)));
  const byDay = peersOf && byTimeOfDay(filled, peersOf, reach, Math.max(buckets(DAY), 4 * reach, 6));
  const knowsCycle = (bucket: number): boolean => !Number.isNaN(byDay?.[bucket] ?? NaN);
  const usual =
    byDay && !byDay.includes(NaN)
      ? byDay
      : byNeighbours().map((level, bucket) => (knowsCycle(bucket) ? byDay![bucket] : level));

  // No rows so far do not make one impossible, and a stray one at night is no incident.
  const least = Math.max(1 / counts.length, median(movingMean(filled, Math.max(sparseReach, buckets(HOUR)))) / 50);
  const expected = usual.map((level) => Math.max(level, least));
  // The log begins and ends somewhere within these two.
  for (const end of [0, counts.length - 1]) expected[end] = clamp(counts[end], least, expected[end]);
  return { expected, knowsCycle, isTelling, peersOf };
}

function withoutPeaks(counts: Float64Array, reach: number): Float64Array {
  const typical = median(counts.filter(Boolean));
  return counts.map((count, bucket) => {
    if (count <= PEAK * typical) return count;
    const level = Math.max(typical, median(counts.subarray(Math.max(0, bucket - reach), bucket + reach + 1)));
    return count > PEAK * level ? level : count;
  });
}

/**
 * The median, over days like each bucket's own, of the mean count within `reach`; scaled by how busy the buckets within
 * `scaleReach` are. NaN where there are too few other days.
 */
function byTimeOfDay(
  counts: Float64Array,
  peersOf: (bucket: number) => Peers,
  reach: number,
  scaleReach: number,
): Float64Array {
  const levels = movingMean(withoutPeaks(counts, reach), reach);
  const hasAlike = new Uint8Array(counts.length);
  const regularPeaks = new Float64Array(counts.length);
  const profile = levels.map((own, bucket) => {
    const { daily, areAlike } = peersOf(bucket);
    if (daily.length < FEWEST_DAYS - 1) return NaN;
    hasAlike[bucket] = Number(areAlike);
    const level = median([own, ...daily.map((peer) => levels[peer])]);
    const onOtherDays = daily.map((peer) => counts[peer]);
    const isRegularPeak = onOtherDays.filter((count) => count > 2 * level).length > 0.75 * daily.length;
    if (isRegularPeak) regularPeaks[bucket] = median([counts[bucket], ...onOtherDays]);
    return level;
  });

  const ratios = profile.map((level, bucket) => (level > 0 ? levels[bucket] / level : NaN));
  const slow = movingMedian(ratios, scaleReach);
  const quick = hasAlike.includes(0) ? movingMedian(ratios, Math.ceil(scaleReach / 4)) : slow;
  // Bounds keep a long incident from passing for usual. A weekend that has only working days to go by needs more room.
  return profile.map((level, bucket) => {
    const scale = hasAlike[bucket] ? clamp(slow[bucket], 1 / 1.6, 1.6) : clamp(quick[bucket], 0.1, 3);
    return Math.max(regularPeaks[bucket], Number.isNaN(scale) ? level : level * scale);
  });
}
