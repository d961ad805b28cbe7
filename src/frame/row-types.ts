import type { Expr } from './expressions/expr.js';

/** A row whose columns are known only when the program runs. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyRow = Record<string, any>;

/**
 * A row of an access log. Any column is null where its field is missing or odd; the type says so only where that is
 * routine. The last four exist only in formats that have them.
 */
export interface LogRow {
  host: string;
  ident: string | null;
  user: string | null;
  time: Date;
  request: string;
  method: string;
  url: string;
  protocol: string;
  path: string;
  query: string | null;
  status: number;
  size: number;
  referrer: string | null;
  agent: string | null;
  file: string;
  line: number;
  vhost: string;
  forwardedFor: string | null;
  duration: number;
  upstreamDuration: number | null;
}

export interface RejectRow {
  file: string;
  line: number;
  reason: string;
  text: string;
}

export interface TextRow {
  value: string;
  file: string;
  line: number;
}

export type Names<Row> = keyof Row & string;
export type Flat<Row> = { [Name in keyof Row]: Row[Name] } & {};

/** `Row` with the columns of `Added`, which replace any of the same name. */
export type With<Row, Added> = string extends keyof Row | keyof Added ? AnyRow : Flat<Omit<Row, keyof Added> & Added>;

/** Stands for the type of a column until the expression meets a frame. */
export interface TypeOf<Name extends string> {
  readonly typeOfColumn: Name;
}

/** A name that is not a literal cannot be checked. */
export type Checkable<Name extends string> = string extends Name ? never : Name;

/** In `F`, a string names a column. */
export type Input = string | Expr;
export type UsesOf<In> = In extends string
  ? Checkable<In>
  : In extends Expr<unknown, infer Uses>
    ? Checkable<Uses>
    : never;
export type ValueOf<In> = In extends string ? TypeOf<In> : In extends Expr<infer Value> ? Value : In;

type Lookup<Value, Row> =
  Value extends TypeOf<infer Name> ? (Name extends keyof Row ? Row[Name] : AnyRow[string]) : Value;

/** A column of `Row`, by name or computed. */
export type ColumnOf<Row> = Names<Row> | Expr<unknown, Names<Row>>;
export type Computed<Row> = ColumnOf<Row> | ((row: Row) => unknown);
export type ResultOf<In, Row> = In extends (row: never) => infer Result ? Result : Lookup<ValueOf<In>, Row>;

/** What `select` and `groupBy` take: columns, or an object that names them. */
export type Selector<Row> = ColumnOf<Row> | Readonly<Record<string, Computed<Row>>>;

type ColumnsOf<One, Row> = One extends string
  ? { [Name in One]: ResultOf<One, Row> }
  : One extends Expr<unknown, string, infer Name>
    ? string extends Name
      ? AnyRow
      : { [Key in Name]: ResultOf<One, Row> }
    : { -readonly [Name in keyof One]: ResultOf<One[Name], Row> };

type Merged<Parts> = (Parts extends unknown ? (part: Parts) => void : never) extends (all: infer All) => void
  ? All
  : never;

export type Selected<Selectors extends readonly unknown[], Row> = Flat<Merged<ColumnsOf<Selectors[number], Row>>>;

/** What `filter` takes. */
export type Condition<Row> =
  | Expr<unknown, Names<Row>>
  | string
  | ((row: Row) => unknown)
  | { readonly [Name in keyof Row]?: Match<Row[Name]> | readonly Match<Row[Name]>[] | RegExp };

type Match<Value> = Value | null | (Value extends Date ? string : never);

/** The row that a row function's result becomes. */
export type RowFrom<Result> = 0 extends 1 & Result
  ? AnyRow
  : [NonNullable<Result>] extends [readonly [infer Key, infer Value]]
    ? { key: Key; value: Writable<Value> }
    : [NonNullable<Result>] extends [string | number | bigint | boolean | Date | readonly unknown[]]
      ? { value: Result }
      : Flat<NonNullable<Result>>;

type Writable<Value> = Value extends readonly unknown[] ? { -readonly [Index in keyof Value]: Value[Index] } : Value;

/** As a bound, makes TypeScript take `[a, b]` for a pair and not for an array. */
export type PairOrOther = readonly [unknown, unknown] | NonNullable<unknown> | null | undefined;

/** What `reduce` folds: the values of a one-column frame, else its rows. */
export type Item<Row> = string extends keyof Row
  ? AnyRow[string]
  : { [Name in keyof Row]: [Exclude<keyof Row, Name>] extends [never] ? Row[Name] : Row }[keyof Row];

export type Renamed<Row, Map> = string extends keyof Row
  ? AnyRow
  : { [Name in keyof Row as Name extends keyof Map ? Map[Name] & string : Name]: Row[Name] };

type RightKeys<On> = On extends string ? On : On extends readonly (infer Name)[] ? Name : On[keyof On];

export type Joined<Left, Right, On> = string extends keyof Left | keyof Right
  ? AnyRow
  : Flat<
      Left & {
        [Name in Exclude<Names<Right>, RightKeys<On>> as Name extends keyof Left ? `${Name}_right` : Name]: Right[Name];
      }
    >;

export type Described = { column: string } & Record<
  'count' | 'mean' | 'stddev' | 'min' | 'p25' | 'median' | 'p75' | 'max',
  number
>;
