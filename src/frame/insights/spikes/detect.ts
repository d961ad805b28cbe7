import { DAY } from '../../../plan/zone.js';
import { baselineOf, emptyRuns, type Baseline } from './baseline.js';
import { surpriseFor, widestWindow, type Surprise } from './noise.js';
import { clamp, sumsOf, type Run, type Sums } from './numbers.js';
import type { Series } from './series.js';

export interface Spike {
  start: Date;
  /** The first instant after the period. */
  end: Date;
  /** A silence has no rows at all. */
  kind: 'spike' | 'dip' | 'silence';
  seen: number;
  expected: number;
  /** How far `seen` is from `expected`, in standard deviations of this log's own noise. */
  score: number;
}

export const USUAL_THRESHOLD = 5;
export const FEWEST_BUCKETS = 8;
/** On a busy server far smaller changes are beyond chance, but they are not incidents. */
const LEAST_FACTOR = 1.5;

interface Departure extends Run {
  readonly isRise: boolean;
}

const isLarge = (ratio: number): boolean => ratio >= LEAST_FACTOR || ratio <= 1 / LEAST_FACTOR;
const tenths = (number: number): number => Math.round(number * 10) / 10;

/** The periods that depart from the usual level, the most surprising first. */
export function detect(series: Series, threshold = USUAL_THRESHOLD): Spike[] {
  const { counts, edges, step } = series;
  if (counts.length < FEWEST_BUCKETS) return [];
  const baseline = baselineOf(series);
  const { expected, outages } = baseline;
  const [seenIn, expectedIn] = [sumsOf(counts), sumsOf(expected)];

  const isOrdinary = (_: number, bucket: number): boolean =>
    !outages.some(({ from, to }) => bucket >= from && bucket < to);
  const ordinary = [counts.filter(isOrdinary), expected.filter(isOrdinary)] as const;
  const surprises: Surprise[] = [];
  for (let width = 1; width <= Math.min(widestWindow(ordinary[0].length), Math.max(1, DAY / step)); width *= 2)
    surprises.push(surpriseFor(...ordinary, width));
  const scoreOf = ({ from, to }: Run, seen = seenIn(from, to)): number =>
    surprises[Math.min(surprises.length - 1, Math.floor(Math.log2(to - from)))](seen, expectedIn(from, to));

  // What is found is set to its usual level, so that wider windows do not find it again.
  const unexplained = counts.slice();
  const found: Departure[] = [];
  const search = (runs: readonly Run[]): void => {
    const sum = sumsOf(unexplained);
    const stands = (run: Run, seen: number): boolean =>
      isLarge(seen / expectedIn(run.from, run.to)) && scoreOf(run, seen) >= threshold;
    const candidates = runs
      .filter((run) => stands(run, sum(run.from, run.to)))
      .map((run) => ({ run, score: scoreOf(run, sum(run.from, run.to)) }));
    for (const { run } of candidates.sort((a, b) => b.score - a.score)) {
      const seen = unexplained.subarray(run.from, run.to).reduce((total, count) => total + count);
      if (!stands(run, seen)) continue;
      const ratio = seen / expectedIn(run.from, run.to);
      const { from, to } = fitted(run, ratio, unexplained, expected);
      unexplained.set(expected.subarray(from, to), from);
      found.push({ from, to, isRise: ratio > 1 });
    }
  };
  search(emptyRuns(counts));
  surprises.forEach((_, scale) =>
    search(Array.from({ length: counts.length - 2 ** scale + 1 }, (_, from) => ({ from, to: from + 2 ** scale }))),
  );

  return merged(found)
    .filter((departure) => !isRoutine(departure, baseline, seenIn, expectedIn))
    .map((departure): Spike => {
      const { from, to } = departure.isRise ? departure : withoutRaggedEnds(departure, counts, seenIn);
      const seen = seenIn(from, to);
      return {
        start: new Date(edges[from]),
        end: new Date(edges[to]),
        kind: departure.isRise ? 'spike' : seen > 0 ? 'dip' : 'silence',
        seen,
        expected: tenths(expectedIn(from, to)),
        score: tenths(Math.max(threshold, scoreOf({ from, to }))),
      };
    })
    .sort((a, b) => b.score - a.score);
}

/** Moves the ends of a run to where `ratio` times the usual level stops being the likelier account of the counts. */
function fitted(run: Run, ratio: number, counts: Float64Array, expected: Float64Array): Run {
  const factor = clamp(ratio, 0.02, 6);
  const gain = (bucket: number): number => counts[bucket] * Math.log(factor) - (factor - 1) * expected[bucket];
  let anchor = run.from;
  for (let bucket = run.from; bucket < run.to; bucket++) if (gain(bucket) > gain(anchor)) anchor = bucket;
  const farthest = (direction: number): number => {
    let [best, sinceBest] = [anchor, 0];
    for (let bucket = anchor + direction; bucket >= 0 && bucket < counts.length; bucket += direction) {
      if ((bucket < run.from || bucket >= run.to) && Math.abs(bucket - best) > 2) break;
      if ((sinceBest += gain(bucket)) > 0) [best, sinceBest] = [bucket, 0];
    }
    return best;
  };
  return { from: farthest(-1), to: farthest(1) + 1 };
}

/** In order of time, with neighbours of one direction joined. */
function merged(departures: readonly Departure[]): Departure[] {
  const joined: Departure[] = [];
  for (const next of departures.toSorted((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last?.isRise !== next.isRise || next.from > last.to) joined.push(next);
    else joined[joined.length - 1] = { ...last, to: Math.max(last.to, next.to) };
  }
  return joined;
}

/** Whether most other days go at least half as far at this time, as with a nightly job. */
function isRoutine({ from, to, isRise }: Departure, { peersOf }: Baseline, seenIn: Sums, expectedIn: Sums): boolean {
  const halfway = (seenIn(from, to) + expectedIn(from, to)) / 2;
  const peers = peersOf(from).filter((peer) => Math.abs(peer - from) >= to - from);
  const alike = peers.filter((peer) => seenIn(peer, peer + to - from) > halfway === isRise);
  return alike.length > peers.length / 2;
}

/** A silence begins and ends in the middle of a bucket, which would make it a dip. */
function withoutRaggedEnds({ from, to }: Run, counts: Float64Array, seenIn: Sums): Run {
  const inner = { from: from + Number(counts[from] > 0), to: to - Number(counts[to - 1] > 0) };
  return inner.to > inner.from && seenIn(inner.from, inner.to) === 0 ? inner : { from, to };
}
