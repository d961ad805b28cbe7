// Times both engines on the same log and prints a Markdown table. Usage: node bench/spark.mjs [LINES]
import { deepStrictEqual } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startSpark } from '../.ci/spark/server.mjs';
import { prepareInput } from './inputs.mjs';

const lines = Number(process.argv[2] ?? 3_461_613);
const SMALL = 1000;
const ROUNDS = 3;
const questions = {
  'top 10 hosts': `logs.top('host', 10)`,
  'distinct hosts per day': `logs.groupBy({ day: F.date('time') }).agg({ hosts: F.countDistinct('host') })`,
  '404s per hour': `logs.filter({ status: 404 }).groupBy({ hour: F.hour('time') }).count()`,
};

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'lognb-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

function node(...args) {
  const env = { ...process.env, LOGNB_CACHE_DIR: mkdtempSync(join(scratch, 'cache-')) };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

/** Seconds from the start of the process to the count, and then the median for each question; and the answers. */
function measure(input, flags) {
  const cell = `
    const answers = [await logs.count()], seconds = [performance.now() / 1000];
    for (const question of [${Object.values(questions).join(', ')}]) {
      const times = [];
      for (let round = 0; round < ${ROUNDS}; round++) {
        const start = performance.now();
        answers.push(await question.collect());
        times.push((performance.now() - start) / 1000);
      }
      seconds.push(times.sort((a, b) => a - b)[${ROUNDS >> 1}]);
    }
    ({ answers, seconds })`;
  return JSON.parse(node(inProject('dist/cli/main.js'), ...input.files, ...flags, '--output', 'json', '-e', cell));
}

function compare(input, address) {
  const [local, spark] = [[], ['--engine', address]].map((flags) => measure(input, flags));
  deepStrictEqual(spark.answers, local.answers);
  return local.seconds.map((seconds, index) => [seconds, spark.seconds[index]]);
}

node(inProject('.ci/build.mjs'));
const [small, warmUp, large] = [SMALL, Math.ceil(lines / 10), lines].map((count) =>
  prepareInput(scratch, 'common', count),
);
console.error('Starting Spark and warming it up...');
const { address, stop } = await startSpark();
compare(warmUp, address);
console.error('Measuring...');
const [[load, ...queries], [smallLoad]] = [large, small].map((input) => compare(input, address));
await stop();

const grouped = (count) => count.toLocaleString('en-US');
const row = (what, [local, spark]) =>
  `| ${what} | ${local.toFixed(2)} s | ${spark.toFixed(2)} s | ${(spark / local).toFixed(1)} |`;
const machine = `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(
  [
    `${grouped(lines)} common-format lines (${Math.round(large.textBytes / 1e6)} MB). ${machine}, Node ${process.versions.node}.`,
    '',
    '| | DuckDB | Spark | Spark / DuckDB |',
    '| --- | --- | --- | --- |',
    row('start, load and count', load),
    ...Object.keys(questions).map((what, index) => row(`then ${what}`, queries[index])),
    row(`start, load and count ${grouped(SMALL)} lines`, smallLoad),
  ].join('\n'),
);
