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
/** A level that knows nothing of the daily cycle lags behind mornings and evenings. */
const LEAST_FACTOR_WITHOUT_CYCLE = 1.8;

interface Departure extends Run {
  readonly isRise: boolean;
  readonly score: number;
}

const tenths = (number: number): number => Math.round(number * 10) / 10;

/** The periods that depart from the usual level, the most surprising first. */
export function detect(series: Series, threshold = USUAL_THRESHOLD): Spike[] {
  const { counts, edges, step } = series;
  if (counts.length < FEWEST_BUCKETS) return [];
  const baseline = baselineOf(series);
  const { expected, outages } = baseline;
  const [seenIn, expectedIn] = [sumsOf(counts), sumsOf(expected)];

  const factor = baseline.peersOf ? LEAST_FACTOR : LEAST_FACTOR_WITHOUT_CYCLE;
  const isLarge = (ratio: number): boolean => ratio >= factor || ratio <= 1 / factor;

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
      found.push({ from, to, isRise: ratio > 1, score: scoreOf(run, seen) });
    }
  };
  search(emptyRuns(counts));
  surprises.forEach((_, scale) =>
    search(Array.from({ length: counts.length - 2 ** scale + 1 }, (_, from) => ({ from, to: from + 2 ** scale }))),
  );

  return merged(found, ({ from, to }) => seenIn(from, to) / expectedIn(from, to))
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
        score: tenths(Math.max(departure.score, scoreOf({ from, to }))),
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

/** In order of time. Two of one direction become one where the stretch between is brief or leans their way. */
function merged(departures: readonly Departure[], ratioIn: (run: Run) => number): Departure[] {
  const continues = (last: Departure, next: Departure): boolean => {
    const between = next.from - last.to;
    const together = last.to - last.from + next.to - next.from;
    if (last.isRise !== next.isRise || between > together) return false;
    const lean = (run: Run): number => (last.isRise ? 1 : -1) * (ratioIn(run) - 1);
    return between <= together / 8 || lean({ from: last.to, to: next.from }) >= Math.min(lean(last), lean(next), 2) / 3;
  };
  const joined: Departure[] = [];
  for (const next of departures.toSorted((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (!last || !continues(last, next)) joined.push(next);
    else
      joined[joined.length - 1] = { ...last, to: Math.max(last.to, next.to), score: Math.max(last.score, next.score) };
  }
  return joined;
}

/** Whether most other days, or most other weeks, go at least half as far at this time, as with a nightly job. */
function isRoutine(
  { from, to, isRise }: Departure,
  { peersOf, expected }: Baseline,
  seenIn: Sums,
  expectedIn: Sums,
): boolean {
  if (!peersOf) return false;
  const halfway = (seenIn(from, to) + expectedIn(from, to)) / 2;
  const { daily, weekly } = peersOf(from);
  return [daily, weekly].some((all) => {
    const whole = all.filter((peer) => Math.abs(peer - from) >= to - from && peer + to - from <= expected.length);
    return whole.filter((peer) => seenIn(peer, peer + to - from) > halfway === isRise).length > whole.length / 2;
  });
}

/** A silence begins and ends in the middle of a bucket, which would make it a dip. */
function withoutRaggedEnds({ from, to }: Run, counts: Float64Array, seenIn: Sums): Run {
  const inner = { from: from + Number(counts[from] > 0), to: to - Number(counts[to - 1] > 0) };
  return inner.to > inner.from && seenIn(inner.from, inner.to) === 0 ? inner : { from, to };
}
