import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { cases } from './cases.mjs';
import { peers } from './peers.mjs';

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const table = (header, rows) =>
  rows.length === 0
    ? []
    : [[header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')];

const megabytes = (bytes) => `${Math.round(bytes / 1e6).toLocaleString('en-US')} MB`;
const times = (ratio) => `${ratio.toFixed(2)} ×`;

/** Each is [what, measured, how it is shown, whether more is better, must reach, aim for]. A missing figure is NaN. */
function targets(seconds, memory, inputs) {
  const lead = (name, peer = 'duckdb') => seconds(name, peer) / seconds(name);
  const pace = (name) => inputs[cases[name].input]?.textBytes / seconds(name);
  const ahead = (what, ratio, must, aim) => [what, ratio, times, true, must, aim];
  const within = (what, figure, show, must, aim) => [what, figure, show, false, must, aim];
  const duckdb = seconds('common', 'duckdb');
  return [
    ahead('common format: speed against DuckDB', lead('common'), 1.5, 3),
    ...['lnav', 'goaccess', 'pandas', 'mawk'].map((peer) =>
      ahead(`common format: speed against ${peers[peer].title}`, lead('common', peer), 1),
    ),
    ahead('common format: speed against Polars', lead('common', 'polars'), undefined, 1),
    ...['combined', 'unique', 'gzip'].map((name) =>
      ahead(`${cases[name].title}: speed against DuckDB`, lead(name), 1, 2),
    ),
    // Either of the two figures meets the target, so it is judged on the first only where that is enough.
    ...['json', 'format', 'pattern'].flatMap((name) => {
      const share = pace(name) / pace('common');
      const byShare = share >= 0.5 || !lead(name);
      return [
        ahead(`${cases[name].title}: bytes per second against the common format`, share, byShare ? 0.5 : undefined, 1),
        ahead(`${cases[name].title}: speed against DuckDB`, lead(name), byShare ? undefined : 1),
      ];
    }),
    ahead('reopening: speed against DuckDB cold', duckdb / seconds('reopen'), 4, 10),
    within('arrow function: time against the column expression', seconds('arrow') / seconds('expression'), times, 1.25),
    within('both replays: time against DuckDB cold', (seconds('traffic') + seconds('not-found')) / duckdb, times, 2, 1),
    within('common format: peak memory', memory('common'), megabytes, 500e6, 250e6),
    within('ten times the lines: time', seconds('tenfold') / seconds('common'), times, 11),
    within('ten times the lines: peak memory', memory('tenfold'), megabytes, 1e9),
  ];
}

function targetRow([what, figure, show, moreIsBetter, ...bounds]) {
  const judge = (bound) =>
    bound === undefined
      ? ''
      : `${show(bound)}: ${(moreIsBetter ? figure >= bound : figure <= bound) ? 'met' : '**missed**'}`;
  return [what, show(figure), judge(bounds[0]), judge(bounds[1])];
}

/** Markdown. `results` has the runs of each case and tool, as `results[case][tool]`. */
export function report({ results, inputs, versions, lines, rounds }) {
  const runs = (name, tool = 'lognb') => results[name]?.[tool] ?? [];
  const seconds = (...which) => median(runs(...which).map((run) => run.seconds));
  const memory = (...which) => median(runs(...which).map((run) => run.peakBytes));
  const cell = (...which) =>
    runs(...which).length === 0
      ? ''
      : `${seconds(...which).toFixed(2)} s${memory(...which) ? `, ${megabytes(memory(...which))}` : ''}`;

  const names = Object.keys(results);
  const used = Object.keys(versions);
  const loads = names.filter((name) => !cases[name].cached);
  const loadRow = (name) => [
    cases[name].title,
    megabytes(inputs[cases[name].input].textBytes),
    ...['lognb', ...used].map((tool) => cell(name, tool)),
  ];
  const machine = `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB, ${type()}`;
  return [
    `${lines.toLocaleString('en-US')} lines; whole process; time and peak memory, the median of ${rounds}. ${machine}, Node ${process.versions.node}.`,
    ...table(
      ['cold load and first answer', 'text', 'lognb', ...used.map((peer) => peers[peer].title)],
      loads.map(loadRow),
    ),
    ...table(
      ['from the cache', 'lognb'],
      names.filter((name) => cases[name].cached).map((name) => [cases[name].title, cell(name)]),
    ),
    ...table(
      ['target', 'measured', 'must reach', 'aim for'],
      targets(seconds, memory, inputs)
        .filter(([, figure]) => figure)
        .map(targetRow),
    ),
    ...table(
      ['peer', 'version', 'its work'],
      used.map((peer) => [peers[peer].title, versions[peer], peers[peer].work]),
    ),
  ].join('\n\n');
}
