import type { Value } from '../../plan/schema.js';
import { groupedBy, type Mark } from '../../render/chart/description.js';
import { grouped } from '../../render/numbers.js';
import { col, F, type Expr } from '../expressions/index.js';
import type { Frame } from '../frame.js';
import { emptyBuckets } from './buckets.js';
import { byPlace, noteMissing } from './cells.js';
import { finite, isTemporal, placeOf, rowsOf, type Dataset } from './dataset.js';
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
const GRID = { across: 128, up: 48 };

/** Where a value falls on its scale, from 0 to 1. */
async function positionOf(cells: Frame, value: Expr, scale?: string): Promise<Expr> {
  const size = F.abs(value);
  const summary = { min: F.min(value), max: F.max(value), least: F.min(F.when(size.gt(0), size)) };
  const [min, max, least] = (await rowsOf(cells.agg(summary)))[0].map(Number);
  if (scale !== 'log' || !least)
    return value
      .cast('float')
      .sub(min)
      .div(max - min || 1);
  const [low, high] = [min, max].map((end) => Math.sign(end) * Math.log1p(Math.abs(end) / least));
  const sign = F.when(value.lt(0), -1).otherwise(1);
  return F.log(size.div(least).add(1))
    .mul(sign)
    .sub(low)
    .div(high - low || 1);
}

/** Which of `count` slices along the bottom axis a cell is in. Says that the chart is reduced, and `how`. */
async function sliceAcross({ data, cells, roles, options }: Crowd, count: number, how: string): Promise<Expr> {
  const [rows, placed] = (await rowsOf(cells.agg(F.count(), F.count('x'))))[0].map(Number);
  noteMissing(data, roles.x.name, rows - placed);
  data.notes.push(`Reduced from ${grouped(placed)} points${how}; peaks are kept.`);
  const dayNumber = F.year('x').mul(372).add(F.month('x').mul(31)).add(F.dayOfMonth('x'));
  const x = roles.x.type === 'date' ? dayNumber : col('x').cast('float');
  return F.floor((await positionOf(cells, x, isTemporal(roles.x) ? undefined : options.xScale)).mul(count));
}

/** Keeps one point from each cell of a fine grid that has any, so that outliers all stay. */
export async function thinnedPoints(crowd: Crowd): Promise<Mark[]> {
  const { data, cells, roles, series, options } = crowd;
  const layers = series?.axis.categories.length ?? roles.measures.length;
  const across = await sliceAcross(
    crowd,
    GRID.across / Math.max(1, Math.sqrt(layers / 2)),
    ' by drawing those that overlap as one',
  );
  const marks: Mark[] = [];
  for (const measure of roles.measures.keys()) {
    const y = col(`value${measure}`);
    const up = F.floor((await positionOf(cells, y, options.scale)).mul(GRID.up));
    const kept = cells
      .filter(y.isNotNull().and(col('x').isNotNull()))
      .groupBy({ series: col('series'), across, up })
      .agg({ x: F.first('x'), y: F.first(y), highest: F.max(y) });
    // The highest of every cell would line up in stripes, so only the top cell of each slice shows its highest.
    (await rowsOf(kept)).forEach(([key, slice, , x, first, highest], index, all) => {
      const isTop = all[index + 1]?.[1] !== slice;
      marks.push({
        x: placeOf(x, data.zone)!,
        y: Number(isTop ? highest : first),
        series: series?.indexOf(key) ?? measure,
      });
    });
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
  const slice = await sliceAcross(crowd, SLICES, ' to the highest and lowest of each short stretch');
  const extremes = roles.measures.flatMap((_, index) => [F.min(`value${index}`), F.max(`value${index}`)]);
  const summary = cells
    .filter(col('x').isNotNull())
    .groupBy({ series: col('series'), slice })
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

  const marks = [...groupedBy(slices, (slice) => slice.series)].flatMap(([index, line]) => {
    const zeroStep = empty[index] === 0 ? step : undefined;
    const mark = (at: number, y: number | null): Mark => ({ x: at, y, series: index });
    const silence = (from: number, to: number): Mark[] => {
      if (zeroStep) return emptyBuckets(from, to, zeroStep, data.zone, false).map((at) => mark(at, 0));
      const isLong = isTemporal(roles.x) && to - from > Math.max((end - start) / SLICES, 1.5 * (step ?? 0));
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
