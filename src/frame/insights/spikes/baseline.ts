import { DAY, HOUR, MINUTE, toWallClock } from '../../../plan/zone.js';
import { clamp, median, movingMean, movingMedian, sumsOf, type Run } from './numbers.js';
import type { Series } from './series.js';

export interface Baseline {
  /** The usual count of each bucket. Never zero. */
  readonly expected: Float64Array;
  /** The buckets that are in an outage, and so say nothing about what is usual. */
  readonly outages: readonly Run[];
  /** The buckets at the same time of day as one, on other days like its own. None where the log is too short. */
  peersOf(bucket: number): number[];
}

/** With fewer, a median cannot tell which day is the odd one. */
const FEWEST_DAYS = 3;
const MOST_PEERS = 8;
const FARTHEST_PEER = 21;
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

const isWeekend = (clock: number): boolean => (((Math.floor(clock / DAY) + 3) % 7) + 7) % 7 >= 5;

/** Days are matched on the display zone's clock, which people follow through its changes. */
function peerFinder({ edges, step, zone }: Series): (bucket: number) => { peers: number[]; alike: boolean } {
  const clocks = edges.slice(0, -1).map((start) => toWallClock(zone, start));
  const byClock = new Map(clocks.map((clock, bucket) => [Math.round(clock / step), bucket]));
  return (bucket) => {
    const any: number[] = [];
    const alike: number[] = [];
    for (let days = 1; days <= FARTHEST_PEER && alike.length < MOST_PEERS; days++) {
      for (const clock of [clocks[bucket] - days * DAY, clocks[bucket] + days * DAY]) {
        const peer = byClock.get(Math.round(clock / step));
        if (peer === undefined) continue;
        any.push(peer);
        if (isWeekend(clock) === isWeekend(clocks[bucket])) alike.push(peer);
      }
    }
    return alike.length >= FEWEST_DAYS - 1 ? { peers: alike, alike: true } : { peers: any, alike: false };
  };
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
  const findPeers = hasCycle ? peerFinder(series) : undefined;
  let usual: Float64Array;
  if (findPeers) {
    const reach = Math.max(Math.floor((15 * MINUTE) / step), Math.min(sparseReach, buckets(12 * HOUR)));
    usual = byTimeOfDay(movingMean(filled, reach), findPeers, Math.max(buckets(6 * HOUR), 4 * reach, 3));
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
  return { expected, outages, peersOf: (bucket) => findPeers?.(bucket).peers ?? [] };
}

/** The median over days like each bucket's own, scaled by how busy the hours around it are. */
function byTimeOfDay(levels: Float64Array, findPeers: ReturnType<typeof peerFinder>, reach: number): Float64Array {
  const hasAlike = new Uint8Array(levels.length);
  const profile = levels.map((own, bucket) => {
    const { peers, alike } = findPeers(bucket);
    hasAlike[bucket] = Number(alike);
    return median([own, ...peers.map((peer) => levels[peer])]);
  });
  const scales = movingMedian(
    profile.map((level, bucket) => (level > 0 ? levels[bucket] / level : NaN)),
    reach,
  );
  // A bound keeps a day-long incident from passing for usual. A weekend that has only weekdays to go by gets more room.
  return profile.map((level, bucket) => {
    const room = hasAlike[bucket] ? 1.6 : 10;
    return level * (Number.isNaN(scales[bucket]) ? 1 : clamp(scales[bucket], 1 / room, room));
  });
}
