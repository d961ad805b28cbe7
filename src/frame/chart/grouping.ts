import type { Column, Value } from '../../plan/schema.js';
import { isoTime, UTC, type Zone } from '../../plan/zone.js';
import { MAIN_COLOR, PALETTE_SIZE, paletteColor } from '../../render/chart/colors.js';
import { groupedBy, type Category, type CategoryAxis } from '../../render/chart/description.js';
import { binLabel } from '../../render/chart/labels.js';
import { grouped } from '../../render/numbers.js';
import { safeText } from '../../render/safe-text.js';
import type { Literal } from '../expressions/expr.js';
import { col, desc, F, type Expr } from '../expressions/index.js';
import { binsOf } from './bins.js';
import { allBuckets, stepOf } from './buckets.js';
import { categoriesOf, holdsStatuses, OTHER } from './category-labels.js';
import {
  ascends,
  compareValues,
  headValues,
  isMeasure,
  isTemporal,
  keyOf,
  MOST_ROWS,
  placeOf,
  rowsOf,
  type Dataset,
} from './dataset.js';
import { combined, combinedAmounts, headAmounts, type Measure } from './measures.js';
import { isCalendarPart } from './roles.js';

/** A column's values, sorted into a few categories. */
export interface Grouping {
  readonly column: Column;
  readonly axis: CategoryAxis;
  /** What the engine groups by, where that is not the column as it stands. */
  readonly key?: Expr;
  /** The category of a value of the key. */
  indexOf(value: Value): number;
}

export const keyIn = ({ key, column }: Grouping): Expr => key ?? col(column.name);

export interface GroupingRules {
  /** The most categories, and how many there are once some must be folded. */
  readonly limit: number;
  readonly foldTo?: number;
  /** `frame` holds where each value has a row of its own. `natural` is by value, and for plain text by size. */
  readonly order: 'frame' | 'natural';
  readonly distinctColors?: boolean;
}

/** There are more status codes in an ordinary log than colours in the palette, and shades for all of them. */
export function colorLimit(data: Dataset, column: Column): number {
  return holdsStatuses(column, headValues(data, column)) ? 12 : PALETTE_SIZE;
}

/** Distinct values, the largest first, and how many there are. Past the head, only the first `most` are fetched. */
async function ranked(
  data: Dataset,
  column: Column,
  measures: readonly Measure[],
  most: number,
): Promise<[Value[], number]> {
  if (data.complete) {
    const values = headValues(data, column);
    const amounts = measures.map((measure) => headAmounts(data, measure));
    const sizeOf = (rows: number[]): number =>
      measures.reduce((size, measure, index) => {
        const present = rows.flatMap((row) => amounts[index][row] ?? []);
        return size + Math.abs(combinedAmounts(measure, present));
      }, 0);
    const groups = [...groupedBy([...values.keys()], (row) => keyOf(values[row])).values()];
    const sized = groups.map((rows) => ({ value: values[rows[0]], size: sizeOf(rows) }));
    return [sized.sort((a, b) => b.size - a.size).map(({ value }) => value), sized.length];
  }
  const size = measures.map((measure): Expr => F.coalesce(F.abs(combined(measure)), 0)).reduce((a, b) => a.add(b));
  const groups = data.frame.groupBy({ value: col(column.name) }).agg({ size });
  const values = (await rowsOf(groups.sort(desc('size')), most)).map(([value]) => value);
  return [values, values.length < most ? values.length : await (await groups.table()).count()];
}

/** Hours, days and buckets without rows get their place among `values`, which ascend. */
function withMissing(column: Column, values: readonly Value[], zone: Zone, most: number): readonly Value[] {
  const places = values.flatMap((value) => placeOf(value, zone) ?? []);
  const step = isTemporal(column) ? stepOf(column, places, zone, false) : 1;
  if (!step || !((places.at(-1)! - places[0]) / step < most)) return values;
  const valueAt = (place: number): Value =>
    column.type === 'time' ? new Date(place) : column.type === 'date' ? isoTime(zone, place).slice(0, 10) : place;
  return [...allBuckets(places, step, zone, true).map(valueAt), ...values.filter((value) => value === null)];
}

function axisOf(column: Column, categories: readonly Category[], ordered: boolean): CategoryAxis {
  return { type: 'category', name: column.name, title: safeText(column.name), categories, ordered };
}

export async function groupingOf(
  data: Dataset,
  column: Column,
  measures: readonly Measure[],
  rules: GroupingRules,
): Promise<Grouping> {
  const { limit, foldTo = limit, distinctColors = false } = rules;
  const [bySize, total] = await ranked(data, column, measures, limit + 1);
  const kept = total > limit ? bySize.slice(0, foldTo - 1) : bySize;

  const firstSeen = new Map(
    headValues(data, column)
      .map((value, row) => [keyOf(value), row] as const)
      .reverse(),
  );
  const isText = column.type === 'string' && !holdsStatuses(column, kept);
  let values: readonly Value[] = kept;
  if (rules.order === 'frame' && data.complete && measures[0].column && !(distinctColors && isText && total > limit)) {
    values = kept.toSorted((a, b) => firstSeen.get(keyOf(a))! - firstSeen.get(keyOf(b))!);
  } else if (!isText && (total <= limit || distinctColors)) values = kept.toSorted(compareValues);

  const ordered =
    total <= limit &&
    ascends(values) &&
    (isCalendarPart(column) || isTemporal(column) || (isText && limit === MOST_ROWS && total > 12));
  if (ordered && column.type !== 'string' && !distinctColors) values = withMissing(column, values, data.zone, limit);

  const categories = categoriesOf(column, values, data.zone, distinctColors);
  const indexes = new Map(values.map((value, index) => [keyOf(value), index]));
  const indexOf = (value: Value): number => indexes.get(keyOf(value)) ?? values.length;
  if (total <= limit) return { column, axis: axisOf(column, categories, ordered), indexOf };

  data.notes.push(
    `"other" holds the ${grouped(total - kept.length)} smallest of ${grouped(total)} values of ${column.name}.`,
  );
  // Any value that was not kept can stand for them all, and it has the column's type.
  const standIn = bySize.slice(kept.length).find((value) => value !== null) as Literal;
  const key = F.when(col(column.name).isIn(kept as Literal[]), col(column.name)).otherwise(standIn);
  return { column, axis: axisOf(column, [...categories, OTHER], false), key, indexOf };
}

/** Like `groupingOf`, but a measure with too many values is cut into ranges instead of being folded. */
export async function rangesOf(
  data: Dataset,
  column: Column,
  measures: readonly Measure[],
  rules: GroupingRules,
): Promise<Grouping> {
  const values = headValues(data, column);
  const few = data.complete && new Set(values).size <= Math.min(rules.limit, 31);
  if (!isMeasure(column) || few || holdsStatuses(column, values)) return groupingOf(data, column, measures, rules);
  const { edges, index } = await binsOf(data, column, rules.distinctColors ? 5 : 16);
  const labels = edges
    .slice(1)
    .map((to, at) => binLabel(edges[at], to, { ...column, whole: column.type === 'integer' }));
  const hasNulls = (await rowsOf(data.frame.filter(index.isNull()).select({ index }), 1)).length > 0;
  const categories = [...labels, ...(hasNulls ? ['(null)'] : [])].map((label, at) => ({
    value: label,
    label,
    color: rules.distinctColors ? paletteColor(at) : MAIN_COLOR,
  }));
  return {
    column,
    axis: axisOf(column, categories, true),
    key: index,
    indexOf: (value) => Number(value ?? labels.length),
  };
}

/** The same ranges from the highest down, as the rows of a heatmap go. */
export function reversed(grouping: Grouping): Grouping {
  const categories = grouping.axis.categories.toReversed();
  return {
    ...grouping,
    axis: { ...grouping.axis, categories },
    indexOf: (value) => categories.length - 1 - grouping.indexOf(value),
  };
}

/** Several columns of values, as categories. */
export function measureAxis(measures: readonly Measure[], distinctColors = true): CategoryAxis {
  const names = measures.map(({ name }) => name);
  // A pivot by status.
  const column: Column = { name: 'status', type: 'string' };
  if (holdsStatuses(column, names)) {
    return {
      type: 'category',
      name: 'series',
      title: '',
      categories: categoriesOf(column, names, UTC, distinctColors),
    };
  }
  const categories = measures.map(({ name }, index) => ({
    value: name,
    label: safeText(name),
    color: distinctColors ? paletteColor(index) : MAIN_COLOR,
  }));
  return { type: 'category', name: 'series', title: '', categories };
}
