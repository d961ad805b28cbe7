import type { FunctionName } from '../plan/functions.js';
import type { ColumnType, Value } from '../plan/schema.js';
import type { Zone } from '../plan/zone.js';

export interface Argument {
  readonly sql: string;
  readonly type: ColumnType;
  /** Where the argument is a literal. */
  readonly value?: Value;
}

export interface Setting {
  readonly dialect: Dialect;
  readonly zone: Zone;
}

/** A function's SQL, safe to use as an operand. An aggregate's must be one call, so that `OVER` can follow it. */
export type Template = (args: readonly Argument[], setting: Setting) => string;

/** The functions that have no SQL in common between engines. */
export type OwnFunction =
  'matches' | 'regexpReplace' | 'split' | 'at' | 'length' | 'epochMs' | 'fromEpochMs' | 'percentile' | 'first' | 'last';

/** All that differs between the engines' SQL. */
export interface Dialect {
  identifier(name: string): string;
  string(text: string): string;
  parameter(name: string): string;
  readonly typeNames: Readonly<Record<ColumnType, string>>;

  /** Whether rows come out in the order they went in, through projections, filters and limits. */
  readonly keepsOrder: boolean;
  /** An expression that rises with the order in which a subquery gives its rows. */
  readonly arrivalOrder: string;

  /** For an IANA zone, what its clocks show at a time, in milliseconds as from `toWallClock`. */
  wallClock(time: string, zoneName: string): string;
  /** The reverse, as `fromWallClock` defines it. */
  fromWallClock(milliseconds: string, zoneName: string): string;
  /** The date that is a whole number of days after 1970-01-01. */
  dateFromDays(days: string): string;
  /** A DOUBLE without its fraction. */
  truncate(number: string): string;

  /** Its own functions, and any for which the SQL in `sharedTemplates` would be wrong here. */
  readonly templates: Readonly<Record<OwnFunction, Template> & Partial<Record<FunctionName, Template>>>;
  /** One of several percentiles of a value, where the engine can find them all in one go. */
  percentileAmong?(value: string, fractions: readonly string[], index: number): string;
  /** Functions whose SQL over a window is not their call followed by `over`, which is `OVER (…)`. */
  readonly windowed?: Readonly<Partial<Record<FunctionName, (args: readonly Argument[], over: string) => string>>>;
}
