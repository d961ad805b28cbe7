import type { Column } from '../../plan/schema.js';
import { DAY, fromWallClock, HOUR, MINUTE, toWallClock, type Zone } from '../../plan/zone.js';
import { groupedBy, type Mark } from '../../render/chart/description.js';
import { MONTH } from '../../render/chart/time-scale.js';
import { MOST_ROWS } from './dataset.js';

const WEEK = 7 * DAY;

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

const distances = (places: readonly number[]): number[] =>
  places
    .slice(1)
    .map((place, before) => place - places[before])
    .filter((distance) => distance > 0);

/** The width of a column's buckets: as `F.bucket` made them, or else as far as the instants show it. */
export function stepOf(column: Column, instants: readonly number[], zone: Zone, ofCounts: boolean): number | undefined {
  if (column.step) return column.step;
  const readings = instants.map((instant) => toWallClock(zone, instant)).sort((a, b) => a - b);
  const apart = distances(readings);
  if (apart.length > 0 && readings.every((at) => at % DAY === 0 && new Date(at).getUTCDate() === 1)) return MONTH;
  if (column.type === 'date') return apart.length > 1 && apart.every((days) => days % WEEK === 0) ? WEEK : DAY;
  if (apart.length === 0) return undefined;
  const step = apart.reduce(greatestDivisor);
  return ofCounts || (step >= MINUTE && apart.includes(step)) ? step : undefined;
}

/** The start of the bucket so many after this one. As in `F.bucket`, long buckets follow the clock through its changes. */
export function bucketAfter(start: number, count: number, step: number, zone: Zone): number {
  if (HOUR % step === 0) return start + count * step;
  const clock = new Date(toWallClock(zone, start));
  return fromWallClock(zone, step === MONTH ? clock.setUTCMonth(clock.getUTCMonth() + count) : +clock + count * step);
}

/** The empty buckets between two that have rows: all of them, or only the two that bound the gap. */
export function emptyBuckets(from: number, to: number, step: number, zone: Zone, all: boolean): number[] {
  // Where the clocks change, a bucket can be up to an hour longer or shorter.
  const isInside = (start: number): boolean =>
    start > from && start < to - Math.min(step / 2, HOUR) - Number(step > HOUR);
  if (!isInside(bucketAfter(from, 1, step, zone))) return [];
  if (!all)
    return [...new Set([bucketAfter(from, 1, step, zone), bucketAfter(to, -1, step, zone)])].filter(
      (at) => at > from && at < to,
    );
  const starts: number[] = [];
  for (let start; isInside((start = bucketAfter(from, starts.length + 1, step, zone)));) starts.push(start);
  return starts;
}

export function allBuckets(present: readonly number[], step: number, zone: Zone, all: boolean): number[] {
  return present.flatMap((x, index) => [...(index ? emptyBuckets(present[index - 1], x, step, zone, all) : []), x]);
}

/** Gives every series a mark in every bucket. `empty` has, for each series, what no rows mean: zero or a gap. */
export function withEmptyBuckets(
  marks: readonly Mark[],
  step: number,
  zone: Zone,
  empty: readonly (0 | null)[],
): Mark[] {
  const byX = groupedBy(marks, ({ x }) => x);
  const present = [...byX.keys()];
  const all = ((present.at(-1)! - present[0]) / step) * empty.length <= 4 * MOST_ROWS;
  return allBuckets(present, step, zone, all).flatMap((x) =>
    empty.flatMap((y, series) => {
      const found = byX.get(x)?.filter((mark) => mark.series === series) ?? [];
      return found.length > 0 ? found.map((mark) => ({ ...mark, y: mark.y ?? y })) : [{ x, y, series }];
    }),
  );
}

/** Breaks the lines of irregular times wherever they fall silent for far longer than is usual. */
export function withBreaks(marks: readonly Mark[]): Mark[] {
  return [...groupedBy(marks, ({ series }) => series).values()].flatMap((line) => {
    const apart = distances(line.map(({ x }) => x)).sort((a, b) => a - b);
    const longest = Math.max(10 * apart[(apart.length - 1) >> 1], (line.at(-1)!.x - line[0].x) / 200);
    return line.flatMap((mark, index) => {
      const before = line[index - 1]?.x ?? mark.x;
      return mark.x - before > longest ? [{ ...mark, x: Math.round((before + mark.x) / 2), y: null }, mark] : [mark];
    });
  });
}
