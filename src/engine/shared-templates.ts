import type { FunctionName } from '../plan/functions.js';
import { DAY, HOUR, MINUTE } from '../plan/zone.js';
import type { Argument, OwnFunction, Setting, Template } from './dialect.js';

export const sqlList = (args: readonly Argument[]): string => args.map(({ sql }) => sql).join(', ');

export const named =
  (name: string): Template =>
  (args) =>
    `${name}(${sqlList(args)})`;

const infix =
  (operator: string): Template =>
  (args) =>
    `(${args.map(({ sql }) => sql).join(` ${operator} `)})`;

/** A whole literal is a 32-bit integer to both engines, and would overflow as one. */
const arithmetic =
  (operator: string): Template =>
  ([a, b]) =>
    `(${a.type === 'integer' ? asInteger(a.sql) : a.sql} ${operator} ${b.sql})`;

const asInteger = (sql: string): string => `CAST(${sql} AS BIGINT)`;
const asFloat = (sql: string): string => `CAST(${sql} AS DOUBLE)`;

const rounding =
  (name: string): Template =>
  ([a]) =>
    a.type === 'integer' ? a.sql : asFloat(`${name}(${a.sql})`);

const where =
  (bound: string, name: string): Template =>
  ([a]) =>
    `(CASE WHEN ${a.sql} ${bound} THEN ${name}(${a.sql}) END)`;

function apply(name: OwnFunction, setting: Setting, ...args: Argument[]): string {
  return setting.dialect.templates[name](args, setting);
}

/** Engines disagree on which texts are numbers, so only those that match a pattern get as far as the cast. */
function castIfMatches(text: Argument, pattern: string, type: string, setting: Setting): string {
  const value = `^ *${pattern} *\\z`;
  const test = apply('matches', setting, text, { sql: setting.dialect.string(value), type: 'string', value });
  return `(CASE WHEN ${test} THEN TRY_CAST(${text.sql} AS ${type}) END)`;
}

/** The remainder that is never negative, so that times before 1970 round down too. */
const remainder = (sql: string, divisor: number): string => `((${sql} % ${divisor} + ${divisor}) % ${divisor})`;
const quotient = (sql: string, divisor: number): string => asInteger(`floor(${sql} / ${divisor}e0)`);

/** Arithmetic on the epoch is ten times as fast as an engine's zone-aware functions. */
function wallClock(time: Argument, setting: Setting): string {
  const { fixedMinutes, name } = setting.zone;
  if (fixedMinutes === undefined) return setting.dialect.wallClock(time.sql, name);
  return `(${apply('epochMs', setting, time)} + ${fixedMinutes * MINUTE})`;
}

const date: Template = ([a], setting) =>
  a.type === 'date' ? a.sql : setting.dialect.dateFromDays(quotient(wallClock(a, setting), DAY));

const datePart =
  (name: string): Template =>
  (args, setting) =>
    asInteger(`${name}(${date(args, setting)})`);

const bucket: Template = ([time, { value }], setting) => {
  const step = Number(value);
  const clock = wallClock(time, setting);
  // 1970 began on a Thursday, and weeks begin on Monday.
  const past = remainder(step % (7 * DAY) === 0 ? `(${clock} + ${3 * DAY})` : clock, step);
  // Counting back from the instant keeps apart the two hours that read the same when clocks go back.
  if (setting.zone.fixedMinutes !== undefined || HOUR % step === 0) {
    return apply('fromEpochMs', setting, { sql: `(${apply('epochMs', setting, time)} - ${past})`, type: 'integer' });
  }
  return setting.dialect.fromWallClock(`(${clock} - ${past})`, setting.zone.name);
};

/** The SQL of the functions in plan/functions.ts, as far as the engines share it. */
export const sharedTemplates: Readonly<Record<Exclude<FunctionName, OwnFunction>, Template>> = {
  eq: infix('='),
  ne: infix('<>'),
  lt: infix('<'),
  le: infix('<='),
  gt: infix('>'),
  ge: infix('>='),
  same: infix('IS NOT DISTINCT FROM'),
  between: ([a, low, high]) => `(${a.sql} BETWEEN ${low.sql} AND ${high.sql})`,
  isIn: ([a, ...values]) => (values.length > 0 ? `(${a.sql} IN (${sqlList(values)}))` : 'FALSE'),
  isNull: ([a]) => `(${a.sql} IS NULL)`,
  and: infix('AND'),
  or: infix('OR'),
  not: ([a]) => `(NOT ${a.sql})`,
  when: ([test, then, otherwise]) => `(CASE WHEN ${test.sql} THEN ${then.sql} ELSE ${otherwise.sql} END)`,
  coalesce: named('coalesce'),

  add: arithmetic('+'),
  sub: arithmetic('-'),
  mul: arithmetic('*'),
  div: ([a, b]) => `(${asFloat(a.sql)} / nullif(${b.sql}, 0))`,
  mod: ([a, b]) => `(${a.sql} % nullif(${b.sql}, 0))`,
  log: where('> 0', 'ln'),
  log10: where('> 0', 'log10'),
  sqrt: where('>= 0', 'sqrt'),
  round: named('round'),
  floor: rounding('floor'),
  ceil: rounding('ceil'),
  abs: named('abs'),

  toInteger: ([a], setting) => {
    if (a.type === 'string') return castIfMatches(a, '[+-]?[0-9]+', 'BIGINT', setting);
    return a.type === 'float' ? `TRY_CAST(${setting.dialect.truncate(a.sql)} AS BIGINT)` : asInteger(a.sql);
  },
  toFloat: ([a], setting) =>
    a.type === 'string'
      ? castIfMatches(a, '[+-]?(?:[0-9]+(?:[.][0-9]*)?|[.][0-9]+)(?:[eE][+-]?[0-9]+)?', 'DOUBLE', setting)
      : asFloat(a.sql),
  toText: ([a], { dialect }) => {
    const text = (sql: string): string => `CAST(${sql} AS ${dialect.typeNames.string})`;
    if (a.type !== 'float') return text(a.sql);
    const isWhole = `${a.sql} % 1 = 0 AND abs(${a.sql}) < 1e15`;
    return `(CASE WHEN ${isWhole} THEN ${text(asInteger(a.sql))} ELSE ${text(a.sql)} END)`;
  },
  toBoolean: ([a]) => {
    if (a.type === 'string') return `(CASE lower(${a.sql}) WHEN 'true' THEN TRUE WHEN 'false' THEN FALSE END)`;
    return a.type === 'boolean' ? a.sql : `(${a.sql} <> 0)`;
  },

  contains: named('contains'),
  startsWith: named('starts_with'),
  endsWith: named('ends_with'),
  regexpExtract: (args, setting) =>
    `(CASE WHEN ${apply('matches', setting, ...args)} THEN regexp_extract(${sqlList(args)}, 1) END)`,
  concat: infix('||'),
  lower: named('lower'),
  upper: named('upper'),
  isAscii: ([a]) => `(bit_length(${a.sql}) = 8 * length(${a.sql}))`,
  substring: ([a, from, count]) => `substr(${a.sql}, CAST(${from.sql} AS INT) + 1, CAST(${count.sql} AS INT))`,
  indexOf: (args) => `(${asInteger(`instr(${sqlList(args)})`)} - 1)`,

  date,
  year: datePart('year'),
  month: datePart('month'),
  dayOfMonth: datePart('day'),
  dayOfWeek: (args, setting) => asInteger(`extract(isodow FROM ${date(args, setting)})`),
  hour: ([a], setting) => quotient(remainder(wallClock(a, setting), DAY), HOUR),
  minute: ([a], setting) => quotient(remainder(wallClock(a, setting), HOUR), MINUTE),
  bucket,

  count: ([a]) => `count(${a?.sql ?? '*'})`,
  countIf: ([a]) => `count(CASE WHEN ${a.sql} THEN 1 END)`,
  countDistinct: ([a]) => `count(DISTINCT ${a.sql})`,
  sum: named('sum'),
  mean: named('avg'),
  stddev: named('stddev_samp'),
  min: named('min'),
  max: named('max'),

  rowNumber: named('row_number'),
  rank: named('rank'),
  lag: named('lag'),
  lead: named('lead'),
};
