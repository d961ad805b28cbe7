import type { Baseline } from './baseline.js';
import { clamp, type Run } from './numbers.js';
import { emptyRuns } from './silences.js';

export interface Departure extends Run {
  readonly isRise: boolean;
  readonly score: number;
}

/** Moves the ends of a run to where `ratio` times the usual level stops being the likelier account of the counts. */
export function fitted(run: Run, ratio: number, counts: Float64Array, expected: Float64Array): Run {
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
export function merged(departures: readonly Departure[], ratioIn: (run: Run) => number): Departure[] {
  const continues = (last: Departure, next: Departure): boolean => {
    const between = next.from - last.to;
    const [shorter, longer] = [last.to - last.from, next.to - next.from].sort((a, b) => a - b);
    if (last.isRise !== next.isRise || between > 2 * shorter) return false;
    const lean = (run: Run): number => (last.isRise ? 1 : -1) * (ratioIn(run) - 1);
    return (
      between <= (shorter + longer) / 8 ||
      lean({ from: last.to, to: next.from }) >= Math.min(lean(last), lean(next), 2) / 3
    );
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
export function isRoutine(
  { from, to, isRise }: Departure,
  counts: Float64Array,
  { peersOf, expected }: Baseline,
): boolean {
  if (!peersOf) return false;
  const usual = expected.subarray(from, to);
  // One burst on another day must not hide that it was just as quiet otherwise.
  const rowsFrom = (start: number): number =>
    usual.reduce((sum, level, at) => sum + Math.min(counts[start + at], isRise ? Infinity : 4 * level), 0);
  const halfway = (rowsFrom(from) + usual.reduce((sum, level) => sum + level)) / 2;
  const { daily, weekly } = peersOf(from);
  return [daily, weekly].some((all) => {
    const whole = all.filter((peer) => Math.abs(peer - from) >= usual.length && peer + usual.length <= counts.length);
    return whole.filter((peer) => rowsFrom(peer) > halfway === isRise).length > whole.length / 2;
  });
}

/** The empty run that makes up nearly all of a dip, if one does. A silence begins and ends in the middle of a bucket. */
export function silenceIn({ from, to }: Run, counts: Float64Array): Run | undefined {
  const least = Math.min(to - from - 2, 0.9 * (to - from));
  const run = emptyRuns(counts.subarray(from, to)).find((empty) => empty.to - empty.from >= least);
  return run && { from: from + run.from, to: from + run.to };
}
