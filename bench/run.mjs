import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import { cases } from './cases.mjs';
import { prepareInput } from './inputs.mjs';
import { installLognb, peers } from './peers.mjs';
import { report } from './report.mjs';

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

const options = new Command('npm run bench --')
  .description('Times lognb beside other tools, and prints Markdown tables.')
  .addOption(new Option('--cases <names...>').choices(Object.keys(cases)).default(Object.keys(cases), 'all'))
  .addOption(
    new Option('--peers <names...>').choices([...Object.keys(peers), 'none']).default(Object.keys(peers), 'all'),
  )
  .option('--rounds <count>', 'runs of each command, except the slow ones', count, 3)
  .option('--lines <count>', 'lines in each input', count, 3_461_613)
  .option('--inputs <folder>', 'keep the inputs here for the next run')
  .option('--checkout', 'run lognb from this checkout, without installing it')
  .parse()
  .opts();

const scratch = mkdtempSync(join(tmpdir(), 'lognb-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
// With a listener, Ctrl-C fails the command that is running, or is heard after the input that is being written.
process.on('SIGINT', () => process.exit(130));
const cache = join(scratch, 'cache');
mkdirSync(cache);
const env = { ...process.env, LOGNB_CACHE_DIR: cache, LOGNB_CACHE_LIMIT: '1TB', HOME: scratch, LC_ALL: 'C' };
const gnuTime = ['/usr/bin/time', 'gtime'].find((time) => spawnSync(time, ['-f', '%M', 'true']).status === 0);
if (!gnuTime) console.error('GNU time is not installed, so peak memory is not measured.');

/** Runs a command to its end, and fails unless the totals that it found are the input's. */
function measure(label, command, totals, { answer }) {
  const usage = join(scratch, 'usage');
  const [program, ...args] = gnuTime ? [gnuTime, '-f', '%M', '-o', usage, ...command] : command;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${label} failed:\n${stderr}`);
  for (const [name, total] of Object.entries(totals(stdout))) {
    if (total !== answer[name]) throw new Error(`${label} found ${total} for ${name}, not ${answer[name]}`);
  }
  console.error(`${label}: ${seconds.toFixed(2)} s`);
  return { seconds, peakBytes: gnuTime ? 1024 * Number(readFileSync(usage, 'utf8')) : NaN };
}

const versions = {};
for (const name of options.peers.filter((peer) => options.cases.some((each) => cases[each].peers.includes(peer)))) {
  const version = peers[name].version();
  if (version) versions[name] = version;
  else console.error(`${peers[name].title} is not installed, and is skipped.`);
}
const installed = options.checkout ? fileURLToPath(new URL('..', import.meta.url)) : installLognb(scratch);
const program = join(installed, JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8')).bin.lognb);
const inputs = {};
for (const name of options.cases) {
  inputs[cases[name].input] ??= prepareInput(resolve(options.inputs ?? scratch), cases[name].input, options.lines);
  await setImmediate();
}

function runLognb(label, { args, totals, input }) {
  return measure(
    label,
    [process.execPath, program, ...args(inputs[input], { installed, scratch })],
    totals,
    inputs[input],
  );
}

/** V8's code cache for TypeScript stays, as it does for anyone who has run lognb once. */
function forgetLogs() {
  for (const name of readdirSync(cache).filter((each) => each.startsWith('lognb-entry-')))
    rmSync(join(cache, name), { recursive: true });
}

// Otherwise the first runs would share the disk with the writing of the inputs.
spawnSync('sync');
runLognb('warming up', { ...cases.common, input: cases[options.cases[0]].input });

const results = Object.fromEntries(options.cases.map((name) => [name, {}]));
for (let round = 1; round <= options.rounds; round++) {
  let inCache;
  for (const name of options.cases) {
    const subject = cases[name];
    const record = (tool, run) => (results[name][tool] ??= []).push(run(`round ${round}, ${name}, ${tool}`));
    if (subject.cached && subject.slow && round > 1) continue;
    if (!subject.cached) forgetLogs();
    else if (inCache !== subject.input) runLognb('filling the cache', { ...cases.common, input: subject.input });
    inCache = subject.input;
    record('lognb', (label) => runLognb(label, subject));
    for (const tool of subject.peers.filter((peer) => peer in versions)) {
      const { command, totals, slow } = peers[tool];
      const input = inputs[subject.input];
      if (round === 1 || !(slow || subject.slow))
        record(tool, (label) => measure(label, command(subject, input), totals, input));
    }
  }
}
console.log(report({ ...options, results, inputs, versions }));
