import { entries, type ReferenceEntry } from './entry.js';

export const functionEntries: readonly ReferenceEntry[] = [
  ...entries('Functions: values and conditions', [
    [
      'F.lit(value)',
      'A constant, for where a string would name a column.',
      "logs.select(F.coalesce('user', F.lit('anonymous')))",
    ],
    [
      'F.when(condition, value)',
      'A choice. Continue it with `.when(…)` and `.otherwise(value)`; null where nothing holds.',
      "logs.top({ outcome: F.when(col('status').lt(400), 'ok').otherwise('failed') })",
    ],
    ['F.coalesce(...columns)', 'The first that is not null.', "logs.select(F.coalesce('user', 'host'))"],
    ['F.and(...conditions)', 'All hold.', "logs.filter(F.and(col('status').eq(200), col('size').gt(0)))"],
    ['F.or(...conditions)', 'Any holds.', "logs.filter(F.or(col('status').eq(404), col('status').ge(500)))"],
    ['F.not(condition)', 'Does not hold.', "logs.filter(F.not(col('status').eq(200)))"],
  ]),
  ...entries('Functions: text', [
    ['F.contains(column, text)', 'Has a text in it.', "logs.filter(F.contains('agent', 'bot'))"],
    ['F.startsWith(column, text)', 'Begins with a text.', "logs.filter(F.startsWith('path', '/api/'))"],
    ['F.endsWith(column, text)', 'Ends with a text.', "logs.filter(F.endsWith('path', '.css'))"],
    ['F.matches(column, regexp)', 'Matches a regular expression.', "logs.filter(F.matches('path', /\\d+$/))"],
    [
      'F.regexpExtract(column, regexp, group = 1)',
      'A group of the first match, by number or name; the whole match for 0 or where there are no groups. Null where nothing matches, and empty where the group took no part.',
      "logs.top({ type: F.regexpExtract('path', /\\.(\\w+)$/) })",
    ],
    [
      'F.concat(...columns)',
      'The values as one text; null where any is null.',
      "logs.top({ call: F.concat('method', F.lit(' '), 'path') })",
    ],
    [
      'F.split(column, separator)',
      'The list of parts between a literal separator.',
      "logs.select(F.split('path', '/'))",
    ],
    ['F.lower(column)', 'In lower case.', "logs.top(F.lower('method'))"],
    ['F.upper(column)', 'In upper case.', "logs.top(F.upper('protocol'))"],
    [
      'F.length(column)',
      'The code points of a text, or the items of a list.',
      "logs.sort(desc(F.length('url'))).select('url')",
    ],
    [
      'F.urlDecode(column)',
      'With percent escapes decoded. Those that do not spell UTF-8 stay as written, and so does `+`.',
      "logs.top(F.urlDecode('query'))",
    ],
  ]),
  ...entries('Functions: numbers', [
    [
      'F.log(column)',
      'The natural logarithm; null for zero and below.',
      "logs.top('status').select('status', F.log('count'))",
    ],
    [
      'F.log10(column)',
      'The logarithm to base 10; null for zero and below.',
      "logs.groupBy({ digits: F.floor(F.log10('size')) }).count()",
    ],
    ['F.sqrt(column)', 'The square root; null below zero.', "logs.select(F.sqrt('size'))"],
    ['F.round(column, digits = 0)', 'Rounded, with halves away from zero.', "logs.agg(F.round(F.mean('size'), 1))"],
    ['F.floor(column)', 'Rounded down.', "logs.top({ kB: F.floor(col('size').div(1000)) })"],
    ['F.ceil(column)', 'Rounded up.', "logs.top({ packets: F.ceil(col('size').div(1460)) })"],
    ['F.abs(column)', 'Without its sign.', "logs.select(F.abs(col('size').sub(5000)))"],
  ]),
  ...entries('Functions: time, in the display zone', [
    [
      'F.date(column)',
      "The calendar date; `'YYYY-MM-DD'` in JavaScript.",
      "logs.groupBy({ day: F.date('time') }).count()",
    ],
    ['F.year(column)', 'The year.', "logs.top(F.year('time'))"],
    ['F.month(column)', 'The month, from 1 to 12.', "logs.top(F.month('time'))"],
    [
      'F.dayOfMonth(column)',
      'The day, from 1 to 31. It folds months together, which `F.date` does not.',
      "logs.groupBy({ day: F.dayOfMonth('time') }).count()",
    ],
    [
      'F.dayOfWeek(column)',
      'The weekday, from 1 for Monday to 7 for Sunday.',
      "logs.groupBy({ weekday: F.dayOfWeek('time') }).count()",
    ],
    ['F.hour(column)', 'The hour, from 0 to 23.', "logs.groupBy({ hour: F.hour('time') }).count()"],
    ['F.minute(column)', 'The minute, from 0 to 59.', "logs.top(F.minute('time'))"],
    [
      'F.bucket(column, every)',
      "The time rounded down to a multiple of `'30s'`, `'5m'`, `'1h'`, `'1d'`, `'1w'` or the like. Weeks begin on Monday.",
      "logs.groupBy({ time: F.bucket('time', '6h') }).count()",
    ],
    [
      'F.parseTime(column, format?)',
      'A time from text or a number such as epoch seconds, in any form that the log readers know, or in a `--time-format`; null where it is no time.',
      "frame(['01/Jul/1995:00:00:01 -0400']).select(F.parseTime('value'))",
    ],
  ]),
  ...entries('Functions: aggregates, which skip nulls', [
    [
      'F.count(column?)',
      "The rows, or a column's values.",
      "logs.agg({ rows: F.count(), referred: F.count('referrer') })",
    ],
    [
      'F.countIf(condition)',
      'The rows where a condition holds.',
      "logs.agg({ errors: F.countIf(col('status').ge(500)) })",
    ],
    [
      'F.countDistinct(column)',
      'The different values, counted exactly.',
      "logs.agg({ hosts: F.countDistinct('host') })",
    ],
    [
      'F.sum(column)',
      'The sum; exact for integers, and null where there are no values.',
      "logs.agg({ bytes: F.sum('size') })",
    ],
    ['F.mean(column)', 'The average.', "logs.agg(F.mean('size'))"],
    ['F.stddev(column)', 'The standard deviation of a sample.', "logs.agg(F.stddev('size'))"],
    ['F.min(column)', 'The lowest value.', "logs.agg({ from: F.min('time') })"],
    ['F.max(column)', 'The highest value.', "logs.agg({ to: F.max('time') })"],
    ['F.median(column)', 'The middle value.', "logs.agg(F.median('size'))"],
    [
      'F.percentile(column, fraction)',
      'An exact percentile, interpolated between values.',
      "logs.agg({ p99: F.percentile('duration', 0.99) })",
    ],
    [
      'F.first(column)',
      "The value in the first row, in the frame's order, even where it is null.",
      "logs.groupBy('host').agg({ entry: F.first('path') })",
    ],
    [
      'F.last(column)',
      'The value in the last row, even where it is null.',
      "logs.groupBy('host').agg({ exit: F.last('path') })",
    ],
  ]),
  ...entries("Functions: windows, in the frame's order unless `over` gives another", [
    [
      'F.lag(column, rows = 1)',
      'The value in an earlier row.',
      "logs.select('host', { pause: col('time').sub(F.lag('time').over({ partitionBy: 'host' })) })",
    ],
    [
      'F.lead(column, rows = 1)',
      'The value in a later row.',
      "logs.select('path', { next: F.lead('path').over({ partitionBy: 'host' }) })",
    ],
    [
      'F.rank()',
      'The place in an order, from 1; ties share a place.',
      "logs.top('path').withColumn('rank', F.rank().over({ orderBy: desc('count') }))",
    ],
    ['F.rowNumber()', "The row's number, from 1.", "logs.top('path').withColumn('place', F.rowNumber())"],
    [
      'F.runningSum(column)',
      'The sum from the first row up to this one.',
      "logs.top('path').withColumn('soFar', F.runningSum('count'))",
    ],
  ]),
];
