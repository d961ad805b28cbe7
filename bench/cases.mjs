import { join } from 'node:path';
import { threeTotals } from './peers.mjs';

const TOTALS = `logs.agg({ rows: F.count(), bytes: F.sum('size'), notFound: F.countIf(col('status').eq(404)) })`;
const FORMAT = '$time_iso8601 $remote_addr "$request" $status $body_bytes_sent $request_time';
const PATTERN = String.raw`^(?<time>\S+) (?<host>\S+) "(?<method>\w+) (?<url>\S+) [^"]*" (?<status>\d+) (?<size>\d+) (?<seconds>\S+)$`;

let cells = 0;

/** Every cell is new to lognb, so each run pays for compiling it. */
const ask = (code, totals, ...flags) => ({
  args: ({ files }) => [...files, ...flags, '--output', 'json', '-e', `${code} // ${cells++}`],
  totals,
});

const load = (title, input, layout, peers, ...flags) => ({
  title,
  input,
  layout,
  peers,
  ...ask(TOTALS, threeTotals, ...flags),
});
const cached = (title, run, input = 'common') => ({ title, input, cached: true, peers: [], ...run });
const notFound = (condition) =>
  ask(`await logs.filter(${condition}).count()`, (output) => ({ notFound: Number(output) }));

const replay = (name) => ({
  args: ({ files }, { installed, scratch }) => [
    'run',
    join(installed, `notebooks/${name}.lognb`),
    ...files,
    '--out',
    join(scratch, name),
  ],
  totals: () => ({}),
});

const engines = ['duckdb', 'polars'];

export const cases = {
  common: load('common format', 'common', 'common', [...engines, 'pandas', 'lnav', 'goaccess', 'mawk', 'grep']),
  combined: load('combined format', 'combined', 'combined', [...engines, 'mawk', 'grep']),
  unique: load('every URL unique', 'unique', 'common', [...engines, 'mawk', 'grep']),
  gzip: load('8 rotated gzip files', 'gzip', 'common', engines),
  json: load('JSON Lines', 'json', 'json', engines),
  format: load('`--format` text', 'custom', 'custom', engines, '--format', FORMAT),
  pattern: { ...load('`--pattern`', 'custom', 'pattern', engines, '--pattern', PATTERN), pattern: PATTERN },
  tenfold: { ...load('common format, ten times', 'tenfold', 'common', ['duckdb']), slow: true },
  reopen: cached('reopen, first answer', ask(TOTALS, threeTotals)),
  expression: cached('filter by column expression', notFound(`col('status').eq(404).and(col('path').startsWith('/'))`)),
  arrow: cached('filter by arrow function', notFound(`r => r.status === 404 && r.path.startsWith('/')`)),
  traffic: cached('replay `traffic` with its SVGs', replay('traffic')),
  'not-found': cached('replay `not-found` with its SVGs', replay('not-found')),
  spill: {
    ...cached(
      'ten times, distinct rows under `--memory 500MB`',
      ask(
        `await logs.select('host', 'line').distinct().count()`,
        (output) => ({ rows: Number(output) }),
        '--memory',
        '500MB',
      ),
      'tenfold',
    ),
    slow: true,
  },
};
