import type { Meaning, Value } from '../../plan/schema.js';
import type { Zone } from '../../plan/zone.js';

export const chartKinds = ['bar', 'line', 'area', 'point', 'pie', 'histogram', 'heatmap'] as const;
export type ChartKind = (typeof chartKinds)[number];

export interface Category {
  readonly value: Value;
  /** In full, and safe to print. */
  readonly label: string;
  readonly color: string;
}

interface Titled {
  /** What the column is called where the chart's rows are printed. */
  readonly name: string;
  readonly title: string;
}

export interface CategoryAxis extends Titled {
  readonly type: 'category';
  readonly categories: readonly Category[];
  /** Hours, days and the like: a reader can tell a category from its neighbours, so labels may be skipped. */
  readonly ordered?: boolean;
}

export interface NumberAxis extends Titled, Pick<Meaning, 'unit' | 'label' | 'share'> {
  readonly type: 'number';
  readonly log?: boolean;
  /** No ticks between whole numbers. */
  readonly whole?: boolean;
  /** The bounds of a histogram's bins, which are drawn equally wide. */
  readonly edges?: readonly number[];
}

export interface TimeAxis extends Titled {
  readonly type: 'time';
  /** The width of a bucket in milliseconds, where times are bucketed. */
  readonly step?: number;
}

export type Axis = CategoryAxis | NumberAxis | TimeAxis;

export interface Mark {
  /** A number, an instant in epoch milliseconds, or the index of a category. */
  readonly x: number;
  /** Where the bin or the bucket of a bar ends. */
  readonly end?: number;
  /** Null is a gap. */
  readonly y: number | null;
  /** An index into the series, and 0 where there are none. */
  readonly series: number;
}

/**
 * A chart as plain data, small enough to draw as it is. Marks come in order of `x`.
 * A pie's slices are along `x`. A heatmap's rows are its `series`, and `y` is what colours its cells.
 */
export interface ChartDescription {
  readonly kind: ChartKind;
  readonly x: Axis;
  readonly y: NumberAxis;
  readonly series?: CategoryAxis;
  readonly marks: readonly Mark[];
  readonly stacked?: boolean;
  readonly horizontal?: boolean;
  readonly zone: Zone;
  readonly title?: string;
  /** What was folded, reduced or left out. */
  readonly notes: readonly string[];
  /** Of the plot, in pixels. */
  readonly width?: number;
  readonly height?: number;
  /** The name of a Vega colour scheme, or CSS colours. */
  readonly scheme?: string | readonly string[];
}

/** A user's own Vega-Lite specification, with its data in it. */
export interface CustomChart {
  readonly kind: 'custom';
  readonly spec: Readonly<Record<string, unknown>>;
  readonly title?: string;
}

/** A mark with the stretch of the value axis that it covers. */
export interface Span extends Mark {
  readonly from: number;
  readonly to: number;
}

/** Stacks grow away from zero, upwards and downwards apart. */
export function spansOf({ marks, stacked }: ChartDescription): Span[] {
  const reached = new Map<string, number>();
  return marks.map((mark) => {
    const y = mark.y ?? 0;
    const pile = `${mark.x} ${y < 0}`;
    const from = (stacked && reached.get(pile)) || 0;
    reached.set(pile, from + y);
    return { ...mark, from, to: from + y };
  });
}

export function groupedBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export const sumOf = (marks: readonly Mark[]): number => marks.reduce((sum, { y }) => sum + (y ?? 0), 0);

/** Null where no mark has a value. */
export const totalOf = (marks: readonly Mark[]): number | null =>
  marks.every(({ y }) => y === null) ? null : sumOf(marks);

export const isEmpty = (chart: ChartDescription): boolean => totalOf(chart.marks) === null;

export const EMPTY_TEXT = 'no data';
