import type { Dialect } from '../dialect.js';
import { named, sharedTemplates, sqlList } from '../shared-templates.js';
import { identifier, stringLiteral, typeNames } from './quoting.js';

const LONGEST_PLAIN_LIST = 64;

export const duckdbDialect: Dialect = {
  identifier,
  string: stringLiteral,
  parameter: (name) => `$${name}`,
  typeNames,
  keepsOrder: true,
  arrivalOrder: 'row_number() OVER ()',

  wallClock: (time, zoneName) => `epoch_ms(timezone(${stringLiteral(zoneName)}, ${time}))`,
  fromWallClock: (milliseconds, zoneName) => {
    const instant = (clock: string): string => `epoch_ms(timezone(${stringLiteral(zoneName)}, epoch_ms(${clock})))`;
    // Of a reading that occurs twice DuckDB takes the later; the millisecond before it leads to the earlier.
    return `make_timestamptz(least(${instant(milliseconds)}, ${instant(`${milliseconds} - 1`)} + 1) * 1000)`;
  },
  dateFromDays: (days) => `(DATE '1970-01-01' + CAST(${days} AS INTEGER))`,
  truncate: (number) => `trunc(${number})`,
  percentileAmong: (value, fractions, index) => `quantile_cont(${value}, [${fractions.join(', ')}])[${index + 1}]`,

  templates: {
    isIn: (args, setting) =>
      args.length > LONGEST_PLAIN_LIST
        ? `(${args[0].sql} IN (SELECT unnest([${sqlList(args.slice(1))}])))`
        : sharedTemplates.isIn(args, setting),
    matches: named('regexp_matches'),
    regexpReplace: ([text, pattern, { value }]) =>
      `regexp_replace(${text.sql}, ${pattern.sql}, ${stringLiteral(String(value).replaceAll('\\', '\\\\'))}, 'g')`,
    split: named('string_split'),
    at: ([list, { value }]) => `list_extract(${list.sql}, ${Number(value) < 0 ? Number(value) : Number(value) + 1})`,
    length: named('length'),
    epochMs: named('epoch_ms'),
    fromEpochMs: ([a]) => `make_timestamptz(CAST(${a.sql} AS BIGINT) * 1000)`,
    percentile: named('quantile_cont'),
    first: named('arg_min_null'),
    last: named('arg_max_null'),
  },
};
