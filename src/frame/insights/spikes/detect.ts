import { DAY } from '../../../plan/zone.js';
import { baselineOf } from './baseline.js';
import { fitted, isRoutine, merged, silenceIn, type Departure } from './departures.js';
import { surpriseFor, widestWindow, type Surprise } from './noise.js';
import { sumsOf, type Run } from './numbers.js';
import type { Series } from './series.js';
import { emptyRuns } from './silences.js';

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

const USUAL_THRESHOLD = 5;
export const FEWEST_BUCKETS = 8;
/** On a busy server far smaller changes are beyond chance, but they are not incidents. */
const LEAST_FACTOR = 1.5;
/** A level that knows nothing of the daily cycle lags behind mornings and evenings. */
const LEAST_FACTOR_WITHOUT_CYCLE = 1.8;

/** One visitor makes this many requests. */
const LEAST_DIFFERENCE = 10;

const tenths = (number: number): number => Math.round(number * 10) / 10;

/** The periods that depart from the usual level, the most surprising first. */
export function detect(series: Series, threshold = USUAL_THRESHOLD): Spike[] {
  const { counts, edges, step } = series;
  if (counts.length < FEWEST_BUCKETS) return [];
  const baseline = baselineOf(series);
  const { expected } = baseline;
  const [seenIn, expectedIn] = [sumsOf(counts), sumsOf(expected)];

  const isLarge = ({ from, to }: Run, seen: number): boolean => {
    const usual = expectedIn(from, to);
    const factor = baseline.knowsCycle(from) ? LEAST_FACTOR : LEAST_FACTOR_WITHOUT_CYCLE;
    return Math.abs(seen - usual) >= LEAST_DIFFERENCE && (seen >= factor * usual || usual >= factor * seen);
  };

  const ordinary = [counts, expected].map((all) => all.filter((_, bucket) => baseline.isTelling(bucket)));
  const surprises: Surprise[] = [];
  for (let width = 1; width <= Math.min(widestWindow(ordinary[0].length), Math.max(1, DAY / step)); width *= 2)
    surprises.push(surpriseFor(ordinary[0], ordinary[1], width));
  const scoreOf = ({ from, to }: Run, seen = seenIn(from, to)): number =>
    surprises[Math.min(surprises.length - 1, Math.floor(Math.log2(to - from)))](seen, expectedIn(from, to));

  // What is found is set to its usual level, so that wider windows do not find it again.
  const unexplained = counts.slice();
  const found: Departure[] = [];
  const search = (runs: readonly Run[]): void => {
    const sum = sumsOf(unexplained);
    const stands = (run: Run, seen: number): boolean => isLarge(run, seen) && scoreOf(run, seen) >= threshold;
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
    .filter((departure) => !isRoutine(departure, counts, baseline))
    .map((departure): Spike => {
      const { from, to } = (!departure.isRise && silenceIn(departure, counts)) || departure;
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
