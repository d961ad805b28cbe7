import { entries, type ReferenceEntry } from './entry.js';

export const frameEntries: readonly ReferenceEntry[] = [
  ...entries('Verbs', [
    [
      'frame.select(...columns)',
      'Keeps or computes columns, given as names, expressions, or an object that names them.',
      "logs.select('path', { kB: col('size').div(1000) })",
    ],
    ['frame.drop(...names)', 'Leaves columns out.', "logs.drop('ident', 'user')"],
    [
      'frame.rename(from, to)',
      "Renames a column, or several with `{ from: 'to' }`.",
      "logs.top('host').rename('count', 'requests')",
    ],
    [
      'frame.withColumn(name, value)',
      'Adds or replaces a column, from an expression or a function of the row.',
      "logs.top('status').withColumn('log(count)', F.log('count'))",
    ],
    [
      'frame.fillNull(value, columns?)',
      "Replaces nulls in the named columns, or in all of the value's type. An object gives a value per column.",
      "logs.fillNull({ referrer: 'direct' }).top('referrer', 3)",
    ],
    [
      'frame.filter(condition)',
      'Keeps the rows that pass an expression, SQL text, a function of the row, or an object of wanted values (a value, null, a list or a RegExp per column).',
      "logs.filter({ status: [500, 502, 503], method: 'POST' })",
    ],
    ['frame.where(condition)', 'The same as `filter`.', "logs.where('size > 100000')"],
    [
      'frame.sort(...keys)',
      'Sorts, from low to high unless a key is wrapped in `desc`. Ties keep their order, and nulls go last.',
      "logs.sort('status', desc('size'))",
    ],
    ['frame.orderBy(...keys)', 'The same as `sort`.', "logs.orderBy(desc('time'))"],
    ['frame.limit(count)', 'Keeps the first rows.', 'logs.limit(5)'],
    ['frame.distinct()', 'Keeps the first of equal rows.', "logs.select('method').distinct()"],
    [
      'frame.sample(size, seed?)',
      'Draws rows at random and keeps their order: a count, or a fraction where `size` is below 1. Also takes `{ count, fraction, seed }`. The seed is 1 unless given, and draws the same rows on every engine.',
      'logs.sample(5, 42)',
    ],
    [
      'frame.top(column, count = 10)',
      'The most frequent values of a column, an expression or a list of them, with their `count`; ties are ordered by value.',
      "logs.top('path', 5)",
    ],
    [
      'frame.groupBy(...keys)',
      'Splits the rows into groups, for `count`, `agg` or `pivot`. Keys are given as in `select`, and the results are ordered by them.',
      "logs.groupBy('status').count()",
    ],
    [
      'frame.agg(...aggregates)',
      'Sums up all rows, or after `groupBy` each group.',
      "logs.groupBy('method').agg({ requests: F.count(), bytes: F.sum('size') })",
    ],
    [
      'grouped.pivot(column, values?)',
      'Spreads the `count` or `agg` that follows over a column per value, at most 200. Counts and sums are 0 where there are no rows.',
      "logs.groupBy({ day: F.date('time') }).pivot('status', [200, 404]).count()",
    ],
    [
      'frame.describe(...columns)',
      'A row per numeric column: `column`, `count`, `mean`, `stddev` (of a sample), `min`, `p25`, `median`, `p75`, `max`.',
      "logs.describe('size')",
    ],
    ['frame.nullCounts()', 'A row per column: `column`, its `nulls`, and its `empty` texts.', 'logs.nullCounts()'],
    [
      "frame.join(other, on, how = 'inner')",
      "Joins on a name, a list of names or `{ left: 'right' }`. `how` is `inner`, `left`, `semi` or `anti`. Null keys match nothing, and a name that both sides have gets `_right`.",
      "logs.join(logs.top('host', 3), 'host', 'semi').top('path')",
    ],
    [
      'frame.union(other)',
      "One frame's rows after the other's. Columns match by name, and are null where a frame lacks them.",
      "logs.limit(2).union(logs.sort(desc('time')).limit(2))",
    ],
    [
      'frame.cache()',
      "Makes the engine keep this frame's rows from their next use on, and returns the same frame.",
      "const errors = logs.filter(col('status').ge(500)).cache()\nawait errors.count()",
    ],
    ['frame.isCached', 'Whether `cache` is in force.', 'logs.limit(10).cache().isCached'],
    ['frame.unpersist()', 'Frees what `cache` kept.', 'logs.limit(10).cache().unpersist().isCached'],
    [
      'frame.chart(kind?, options?)',
      'A chart: `bar`, `line`, `area`, `point`, `pie`, `histogram` or `heatmap`. With no arguments, the columns choose the kind and the axes.',
      "logs.groupBy('status').count().chart('bar', { scale: 'log' })",
    ],
    ['chart.as(kind, options?)', 'The same chart as another kind.', "logs.top('method').chart('bar').as('pie')"],
  ]),
  ...entries('Row functions', [
    [
      'frame.map(fn)',
      'A frame of what a function returns for each row: an object gives its columns, a pair gives `key` and `value`, anything else gives `value`.',
      'logs.map(r => ({ host: r.host, failed: r.status >= 500 }))',
    ],
    [
      'frame.flatMap(fn)',
      'As `map`, for a function that returns any number of rows.',
      "logs.limit(1000).flatMap(r => r.host.split('.')).top('value', 3)",
    ],
    [
      'frame.reduceByKey(fn)',
      'Folds the values of each key of a frame with two columns, in their order.',
      'logs.map(r => [r.status, 1]).reduceByKey((a, b) => a + b)',
    ],
    [
      'frame.reduce(fn, start?)',
      'Folds the values of a one-column frame, or else its rows. Null where there are no rows and no `start`.',
      'await logs.map(r => r.size).reduce((a, b) => a + b)',
    ],
  ]),
  ...entries('Actions', [
    ['frame.count()', 'The number of rows. After `groupBy`, a frame with a `count` per group.', 'await logs.count()'],
    [
      'frame.collect()',
      'All rows as objects. It refuses more than 1,000,000: stream those with `for await (const row of frame)`, or `save` them.',
      "(await logs.top('host', 3).collect()).map(row => row.host)",
    ],
    ['frame.take(count)', 'The first rows, as objects.', "await logs.select('host', 'path').take(2)"],
    ['frame.first()', 'The first row, or null.', '(await logs.first()).time'],
    ['frame.columns()', 'The names of the columns.', 'await logs.columns()'],
    [
      'frame.show({ rows, truncate }?)',
      'Displays a frame with another number of rows than 20, or with cells cut at a width (`false`: nothing is cut or left out).',
      "logs.top('agent').show({ rows: 3, truncate: false })",
    ],
    ['frame.printSchema()', 'Displays the columns and their types.', 'logs.printSchema()'],
    [
      'frame.explain()',
      'The SQL that the engine gets, with a note on where each row function runs.',
      "await logs.top('path').explain()",
    ],
    [
      'frame.save(path)',
      'Writes every row to a .csv, .tsv, .json, .jsonl, .md, .parquet or .txt file; a chart saves as .svg, .png or .vl.json. The target is replaced only once the new file is complete, and never where it is a loaded log. In CSV and TSV, a text that begins with = + - or @ gets a leading apostrophe, so that a spreadsheet does not run it.',
      "await logs.top('url', 100).save('top.csv')",
    ],
  ]),
];
