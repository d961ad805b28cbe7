import type { Value } from '../../plan/schema.js';
import { groupedBy, type Mark } from '../../render/chart/description.js';
import { grouped } from '../../render/numbers.js';
import { col, F, type Expr } from '../expressions/index.js';
import type { Frame } from '../frame.js';
import { emptyBuckets } from './buckets.js';
import { byPlace, noteMissing } from './cells.js';
import { finite, placeOf, rowsOf, type Dataset } from './dataset.js';
import type { Grouping } from './grouping.js';
import type { ChartOptions } from './options.js';
import type { RolesWithX } from './roles.js';

/** Cells that are too many to draw, and what it takes to thin them. */
export interface Crowd {
  readonly data: Dataset;
  readonly cells: Frame;
  readonly roles: RolesWithX;
  readonly series?: Grouping;
  readonly options: ChartOptions;
}

const SLICES = 640;
const GRID = { across: 128, up: 60 };

const stretched = (value: Expr, scale?: string): Expr =>
  scale === 'log' ? F.log(F.abs(value).add(1e-9).mul(1e9)).mul(F.when(value.lt(0), -1).otherwise(1)) : value;

interface Range {
  readonly min: number;
  readonly length: number;
}

const sliceOf = (value: Expr, { min, length }: Range, count: number): Expr =>
  F.floor(value.sub(min).div(length / count || 1));

/** How far `x` and one measure reach, on their scales. */
async function survey(
  { cells, roles, options }: Crowd,
  measure: number,
): Promise<{ x: Expr; y: Expr; across: Range; up: Range; rows: number; placed: number }> {
  const x =
    roles.x.type === 'date'
      ? F.year('x').mul(372).add(F.month('x').mul(31)).add(F.dayOfMonth('x'))
      : stretched(col('x').cast('float'), options.xScale);
  const y = stretched(col(`value${measure}`), options.scale);
  const summary = { a: F.min(x), b: F.max(x), c: F.min(y), d: F.max(y), rows: F.count(), placed: F.count('x') };
  const [left, right, bottom, top, rows, placed] = (await rowsOf(cells.agg(summary)))[0].map(Number);
  return { x, y, across: { min: left, length: right - left }, up: { min: bottom, length: top - bottom }, rows, placed };
}

/** Keeps a point for each cell of a fine grid that has any, so that outliers all stay. */
export async function thinnedPoints(crowd: Crowd): Promise<Mark[]> {
  const { data, cells, roles, series } = crowd;
  const marks: Mark[] = [];
  for (const measure of roles.measures.keys()) {
    const { x, y, across, up, rows, placed } = await survey(crowd, measure);
    const grid = { series: col('series'), across: sliceOf(x, across, GRID.across), up: sliceOf(y, up, GRID.up) };
    const kept = cells.groupBy(grid).agg({ x: F.min('x'), y: F.max(`value${measure}`) });
    for (const [key, , , place, value] of await rowsOf(kept)) {
      if (place !== null && value !== null)
        marks.push({ x: placeOf(place, data.zone)!, y: Number(value), series: series?.indexOf(key) ?? measure });
    }
    if (measure > 0) continue;
    noteMissing(data, roles.x.name, rows - placed);
    data.notes.push(
      `Reduced from ${grouped(placed)} points: those that would overlap are drawn as one, and peaks are kept.`,
    );
  }
  return marks.sort(byPlace);
}

interface Slice {
  readonly series: number;
  readonly first: number;
  readonly last: number;
  readonly rows: number;
  readonly low: number | null;
  readonly high: number | null;
}

/** Keeps the lowest and the highest value in each thin slice of a line, and the silences between slices. */
export async function thinnedLines(
  crowd: Crowd,
  step: number | undefined,
  empty: readonly (0 | null)[],
): Promise<Mark[]> {
  const { data, cells, roles, series } = crowd;
  const { x, across, rows, placed } = await survey(crowd, 0);
  noteMissing(data, roles.x.name, rows - placed);
  data.notes.push(
    `Reduced from ${grouped(placed)} points to the highest and lowest of each short stretch, so peaks are kept.`,
  );

  const extremes = roles.measures.flatMap((_, index) => [F.min(`value${index}`), F.max(`value${index}`)]);
  const summary = cells
    .filter(col('x').isNotNull())
    .groupBy({ series: col('series'), slice: sliceOf(x, across, SLICES) })
    .agg({ first: F.min('x'), last: F.max('x'), rows: F.count() }, ...extremes);
  const place = (value: Value): number => placeOf(value, data.zone)!;
  const slices = (await rowsOf(summary)).flatMap(([key, , first, last, count, ...values]) =>
    roles.measures.map((_, index): Slice => {
      const [low, high] = values.slice(2 * index).map(finite);
      return {
        series: series?.indexOf(key) ?? index,
        first: place(first),
        last: place(last),
        rows: Number(count),
        low,
        high,
      };
    }),
  );

  const [start, end] = [Math.min(...slices.map(({ first }) => first)), Math.max(...slices.map(({ last }) => last))];
  const overTime = roles.x.type === 'time' || roles.x.type === 'date';
  const marks = [...groupedBy(slices, (slice) => slice.series)].flatMap(([index, line]) => {
    const zeroStep = empty[index] === 0 ? step : undefined;
    const mark = (at: number, y: number | null): Mark => ({ x: at, y, series: index });
    const silence = (from: number, to: number): Mark[] => {
      if (zeroStep) return emptyBuckets(from, to, zeroStep, data.zone, false).map((at) => mark(at, 0));
      const isLong = overTime && to - from > Math.max((end - start) / SLICES, 1.5 * (step ?? 0));
      return isLong ? [mark(Math.round((from + to) / 2), null)] : [];
    };
    const inside = line.flatMap(({ first, last, rows: count, low, high }, at) => {
      const hasEmpty = zeroStep && low !== null && (last - first) / zeroStep > count - 0.5;
      const lowest = hasEmpty ? Math.min(0, low) : low;
      const ends = first === last && lowest === high ? [mark(first, high)] : [mark(first, lowest), mark(last, high)];
      return at > 0 ? [...silence(line[at - 1].last, first), ...ends] : ends;
    });
    if (!zeroStep) return inside;
    return [...silence(start - zeroStep, line[0].first), ...inside, ...silence(line.at(-1)!.last, end + zeroStep)];
  });
  return marks.sort(byPlace);
}
