import type { Value } from '../../plan/schema.js';
import type { Axis, CategoryAxis, Mark } from '../../render/chart/description.js';
import { grouped } from '../../render/numbers.js';
import type { Expr } from '../expressions/index.js';
import type { Frame } from '../frame.js';
import { finite, type Dataset } from './dataset.js';
import { colorLimit, keyIn, measureAxis, rangesOf, type Grouping } from './grouping.js';
import { combined, namedValues } from './measures.js';
import type { Roles } from './roles.js';

/** The part of a chart's description that comes from its rows. */
export interface Plot {
  readonly x: Axis;
  readonly series?: CategoryAxis;
  readonly marks: readonly Mark[];
  /** Set where only the extremes of many rows are kept, which do not add up. */
  readonly reduced?: boolean;
}

/** A value of `x`, a value of the series' key, and a value for each measure. */
export type Cell = readonly Value[];

export async function seriesOf(data: Dataset, { series, x, measures }: Roles): Promise<Grouping | undefined> {
  if (!series || series === x) return undefined;
  return rangesOf(data, series, measures, { limit: colorLimit(data, series), order: 'natural', distinctColors: true });
}

export function seriesAxis(series: Grouping | undefined, { measures }: Roles): CategoryAxis | undefined {
  return series?.axis ?? (measures.length > 1 ? measureAxis(measures) : undefined);
}

/** Without series, the second key splits nothing, and is there so that cells have one shape. */
export const cellKeys = (x: Expr, series?: Grouping): { x: Expr; series: Expr } => ({
  x,
  series: series ? keyIn(series) : x.isNull(),
});

/** A frame of cells, in which rows that share a place are made one. */
export function combinedCells(data: Dataset, x: Expr, series: Grouping | undefined, { measures }: Roles): Frame {
  return data.frame.groupBy(cellKeys(x, series)).agg(namedValues(measures, combined));
}

/** The head's rows as they are. Every measure must be a column. */
export function headCells({ schema, head }: Dataset, { x, series, measures }: Roles): Cell[] {
  const indexes = [x, series, ...measures.map(({ column }) => column)].map((column) => schema.indexOf(column!));
  return head.map((row) => indexes.map((index) => row[index] ?? null));
}

export const byPlace = (a: Mark, b: Mark): number => a.x - b.x || a.series - b.series;

/** Cells without a place are left out. */
export function marksOf(cells: readonly Cell[], placeOf: (x: Value) => number | null, series?: Grouping): Mark[] {
  const marks = cells.flatMap(([value, key, ...amounts]) => {
    const x = placeOf(value);
    return x === null
      ? []
      : amounts.map((amount, index) => ({ x, y: finite(amount), series: series?.indexOf(key) ?? index }));
  });
  return marks.sort(byPlace);
}

export function noteMissing(data: Dataset, name: string, count?: number): void {
  if (count === 0) return;
  const rows = count === undefined ? 'Rows' : count === 1 ? '1 row' : `${grouped(count)} rows`;
  data.notes.push(`${rows} with no ${name} ${count === 1 ? 'is' : 'are'} left out.`);
}
