import { entries, type ReferenceEntry } from './entry.js';

export const helperEntries: readonly ReferenceEntry[] = [
  ...entries('Preloaded', [
    ['logs', 'The frame of the loaded logs.', 'logs'],
    ['rejects', 'The lines that could not be read: `file`, `line`, `reason`, `text`.', "rejects.top('reason')"],
    [
      'display(value)',
      'Shows a frame, a chart or any value. It needs no `await` and keeps its order.',
      "display(logs.count()); display(logs.top('path', 3))",
    ],
    [
      'param(name, default)',
      "A notebook's parameter, set with `--param name=value`. It takes its type from the default.",
      "logs.top('path', param('top', 5))",
    ],
    [
      'readLogs(paths, options?)',
      'A frame of other logs. Options: `format`, `pattern`, `timeFormat`, `encoding`, `tz`, `strict`, `cache`, and in scripts `engine`. Its `.rejects` holds the lines that it could not read.',
      "await logs.select('time', 'status').save('slim.csv')\nreadLogs('slim.csv').top('status')",
    ],
    [
      'readText(paths?, options?)',
      'A frame of every line of some files, unparsed: `value`, `file`, `line`. With no paths, the lines of the loaded logs. Options: `encoding`, `cache`, `engine`.',
      "readText().filter(col('value').contains(' 404 ')).limit(3)",
    ],
    [
      'frame(rows)',
      'A frame of an array or other iterable: objects give their columns, pairs give `key` and `value`, anything else gives `value`.',
      "frame([{ status: 404, meaning: 'not found' }]).join(logs.top('status'), 'status')",
    ],
    [
      'sql`query`',
      "A frame from a SELECT in the engine's own dialect. `logs` and `rejects` are tables, and so is an interpolated frame. Other values are bound, never spliced; an array becomes a list for `in`.",
      'sql`select path, count(*) as n from logs where status in ${[404, 410]} group by path order by n desc`',
    ],
    [
      'tryPattern(pattern, line)',
      'Shows the named groups that a pattern finds in one line, or how far it got before it failed.',
      "tryPattern(/^(?<level>\\w+) took=(?<ms>\\d+)$/, 'WARN took=41ms')",
    ],
    [
      'vegaLite(spec, frame)',
      'A chart from your own Vega-Lite specification, with a frame as its data.',
      "await vegaLite({ mark: 'tick', encoding: { x: { field: 'size', type: 'quantitative' } } }, logs.select('size').sample(200)).save('sizes.svg')",
    ],
    [
      'openLogs(...paths)',
      'Replaces `logs` and `rejects`, as `:open` does; with no paths, reads the same logs again. Only in cells.',
      'await openLogs()',
    ],
    ['setZone(zone)', 'Sets the display zone, as `:tz` does. Only in cells.', "setZone('Asia/Tokyo'); logs.limit(1)"],
    ['col(name)', 'A column, as an expression.', "logs.filter(col('status').ge(500))"],
    ['desc(column)', 'A key for sorting from high to low.', "logs.sort(desc('size')).limit(3)"],
    [
      'F',
      "The functions for expressions. Where one takes a column, a string is that column's name.",
      "logs.groupBy({ hour: F.hour('time') }).agg({ bytes: F.sum('size') })",
    ],
  ]),
];
