import type { Dialect, Template } from '../dialect.js';
import { named, sharedTemplates } from '../shared-templates.js';
import { identifier, stringLiteral, typeNames } from './quoting.js';

/** Spark's `floor` and `ceil` answer a BIGINT. A DOUBLE too large for one has no fraction anyway. */
const rounding =
  (name: string): Template =>
  ([{ sql, type }]) =>
    type === 'integer' ? sql : `(CASE WHEN abs(${sql}) < 4e18 THEN CAST(${name}(${sql}) AS DOUBLE) ELSE ${sql} END)`;

/** Spark would round the number as it is printed, which takes 1.005 up; locally it is scaled and rounded as a double. */
const round: Template = ([{ sql, type }, digits = { sql: '0', type: 'integer' }]) => {
  if (type === 'integer') return `round(CAST(${sql} AS BIGINT), ${digits.sql})`;
  const scale = `power(10, abs(${digits.sql}))`;
  const rounded = `(CASE WHEN ${digits.sql} < 0 THEN round(${sql} / ${scale}) * ${scale} ELSE round(${sql} * ${scale}) / ${scale} END)`;
  return `(CASE WHEN abs(${sql} * ${scale}) < double('inf') THEN ${rounded} ELSE ${sql} END)`;
};

/** Java writes 1.23456785E7 and 1.0E-5 for what is locally 12345678.5 and 1e-05. */
const toText: Template = (args, setting) => {
  const [{ sql, type }] = args;
  if (type !== 'float') return sharedTemplates.toText(args, setting);
  const java = `CAST(${sql} AS STRING)`;
  const plain = `regexp_replace(CAST(CAST(${java} AS DECIMAL(38, 21)) AS STRING), '(?<=[0-9])0+$', '')`;
  const exponent = `format_string('e%+03d', CAST(substring_index(${java}, 'E', -1) AS INT))`;
  return (
    `(CASE WHEN ${sql} % 1 = 0 AND abs(${sql}) < 1e15 THEN CAST(CAST(${sql} AS BIGINT) AS STRING)` +
    ` WHEN abs(${sql}) >= 1e-4 AND abs(${sql}) < 1e16 THEN ${plain}` +
    ` WHEN contains(${java}, 'E') THEN regexp_replace(${java}, '([.]0)?E.*', '') || ${exponent}` +
    ` ELSE replace(lower(${java}), 'inity', '') END)`
  );
};

/** Spark follows Unicode's rules for whole words (ß to SS, a final sigma); locally each letter maps to one letter. */
const letterByLetter =
  (name: string, from: string, to: string): Template =>
  ([{ sql }]) => {
    const letter = `CASE WHEN length(${name}(__letter)) = 1 THEN ${name}(__letter) ELSE __letter END`;
    const letters = `transform(split(translate(${sql}, '${from}', '${to}'), ''), __letter -> ${letter})`;
    return `(CASE WHEN length(${sql}) = octet_length(${sql}) THEN ${name}(${sql}) ELSE array_join(${letters}, '') END)`;
  };

export const sparkDialect: Dialect = {
  identifier,
  string: stringLiteral,
  parameter: (name) => `:${name}`,
  typeNames,
  keepsOrder: false,
  arrivalOrder: 'monotonically_increasing_id()',

  wallClock: (time, zoneName) => `unix_millis(from_utc_timestamp(${time}, ${stringLiteral(zoneName)}))`,
  fromWallClock: (milliseconds, zoneName) =>
    `to_utc_timestamp(timestamp_millis(${milliseconds}), ${stringLiteral(zoneName)})`,
  dateFromDays: (days) => `date_from_unix_date(CAST(${days} AS INT))`,
  truncate: (number) => `(${number} - ${number} % 1)`,

  windowed: { countDistinct: ([{ sql }], over) => `size(collect_set(${sql}) ${over})` },

  templates: {
    floor: rounding('floor'),
    ceil: rounding('ceil'),
    round,
    toText,
    startsWith: named('startswith'),
    endsWith: named('endswith'),
    lower: letterByLetter('lower', 'İ', 'i'),
    upper: letterByLetter('upper', 'ß', 'ẞ'),
    matches: named('regexp_like'),
    regexpReplace: ([text, pattern, { value }]) =>
      `regexp_replace(${text.sql}, ${pattern.sql}, ${stringLiteral(String(value).replace(/[\\$]/g, '\\$&'))})`,
    split: ([text, separator]) => `split(${text.sql}, regexp_replace(${separator.sql}, '\\\\p{Punct}', '\\\\\\\\$0'))`,
    at: ([list, { value }]) => `try_element_at(${list.sql}, ${Number(value) < 0 ? Number(value) : Number(value) + 1})`,
    length: ([{ sql, type }]) => `${type === 'list' ? 'array_size' : 'length'}(${sql})`,
    epochMs: named('unix_millis'),
    fromEpochMs: named('timestamp_millis'),
    dayOfWeek: (args, setting) => `(weekday(${sharedTemplates.date(args, setting)}) + 1L)`,
    percentile: named('percentile'),
    first: named('min_by'),
    last: named('max_by'),
  },
};
