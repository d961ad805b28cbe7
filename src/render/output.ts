import type { Batch, Schema, Value } from '../plan/schema.js';
import type { Zone } from '../plan/zone.js';
import type { ChartDescription, CustomChart } from './chart/description.js';

/** The largest limit of a page. Spark's limits and offsets must add up to a 32-bit integer. */
export const ALL_ROWS = 2 ** 30;

/** Rows that are fetched only as far as they are shown. */
export interface TableSource {
  readonly schema: Schema;
  readonly zone: Zone;
  count(): Promise<number>;
  /** Row by row, in the schema's order. */
  page(offset: number, limit: number): Promise<Value[][]>;
  batches(): AsyncIterable<Batch>;
}

export interface TableOutput {
  readonly kind: 'table';
  readonly source: TableSource;
  /** How many rows a table for people shows (default 20), and from which on. Forms for programs get every row. */
  readonly rows?: number;
  readonly offset?: number;
  /** The widest a cell may be, or false to cut nothing and drop no column. Default: fit the terminal. */
  readonly truncate?: number | false;
}

export interface ChartOutput {
  readonly kind: 'chart';
  readonly chart: ChartDescription | CustomChart;
  /** The rows that are drawn, which forms for programs print in place of the drawing. */
  readonly source: TableSource;
}

/** Something displayed, before it is drawn for a terminal, a program or a report. */
export type Output =
  | TableOutput
  | ChartOutput
  | { readonly kind: 'value'; readonly value: unknown; readonly zone: Zone }
  /** Preformatted lines, such as a schema or a query. */
  | { readonly kind: 'text'; readonly text: string }
  /** Several titled outputs that belong together. `data` is what forms for programs print in their place. */
  | {
      readonly kind: 'sections';
      readonly sections: readonly { readonly title: string; readonly output: Output }[];
      readonly data: unknown;
      readonly zone: Zone;
    };

export const toOutput: unique symbol = Symbol.for('lognb.toOutput');

/** A value that knows how it is displayed. */
export interface Displayable {
  [toOutput](): Promise<Output>;
}

export function isDisplayable(value: unknown): value is Displayable {
  return typeof value === 'object' && value !== null && toOutput in value;
}
