// Each peer turns a case into a command, and that command's output into the totals that it found.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const python = here(process.platform === 'win32' ? '.venv/Scripts/python.exe' : '.venv/bin/python');

/** The first version number that a command prints, or undefined if it cannot be run. */
function versionOf(program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  return status === 0 ? /\d+(\.\d+)+/.exec(stdout + stderr)?.[0] : undefined;
}

function pythonPackage(name) {
  const installed = () => versionOf(python, '-c', `import ${name}; print(${name}.__version__)`);
  if (installed()) return installed();
  console.error(`Installing ${name} into bench/.venv...`);
  if (!existsSync(python)) spawnSync('python3', ['-m', 'venv', here('.venv')]);
  spawnSync(python, ['-m', 'pip', 'install', '--quiet', name]);
  return installed();
}

export function threeTotals(output) {
  const [rows, bytes, notFound] = output.match(/\d+/g).slice(-3).map(Number);
  return { rows, bytes, notFound };
}

const recipeArguments = ({ layout, pattern = '' }, { files }) => [layout, pattern, ...files];

/** `slow` peers run once, and only where a case names them. */
export const peers = {
  duckdb: {
    title: 'DuckDB',
    version: () => JSON.parse(readFileSync(here('../node_modules/@duckdb/node-api/package.json'), 'utf8')).version,
    work: 'loads a typed table in memory; no unescaping, no rejects, nothing kept for next time',
    command: (...subject) => [process.execPath, here('recipes/duckdb.mjs'), ...recipeArguments(...subject)],
    totals: threeTotals,
  },
  polars: {
    title: 'Polars',
    version: () => pythonPackage('polars'),
    work: 'the same as DuckDB, into a data frame',
    command: (...subject) => [python, here('recipes/with_polars.py'), ...recipeArguments(...subject)],
    totals: threeTotals,
  },
  pandas: {
    title: 'pandas',
    slow: true,
    version: () => pythonPackage('pandas'),
    work: 'the same as DuckDB, into a data frame, on one core',
    command: (_, { files }) => [python, here('recipes/with_pandas.py'), ...files],
    totals: threeTotals,
  },
  lnav: {
    title: 'lnav',
    slow: true,
    version: () => versionOf('lnav', '-V'),
    work: 'indexes every line by time, then parses the fields for its SQL',
    command: (_, { files }) => {
      const sql = ';SELECT count(*), sum(sc_bytes), sum(sc_status = 404) FROM access_log';
      return ['lnav', '-n', '-c', sql, '-c', ':write-csv-to -', ...files];
    },
    totals: threeTotals,
  },
  goaccess: {
    title: 'GoAccess',
    slow: true,
    version: () => versionOf('goaccess', '--version'),
    work: 'more: it computes all its panels',
    command: (_, { files }) => [
      'goaccess',
      ...files,
      '--log-format=COMMON',
      '--no-ip-validation',
      '--no-progress',
      '-o',
      'json',
    ],
    totals(output) {
      const { general, status_codes: statuses } = JSON.parse(output);
      const notFound = statuses.data.flatMap(({ items }) => items).find(({ data }) => data.startsWith('404'));
      return { rows: general.valid_requests, bytes: general.bandwidth, notFound: notFound.hits.count };
    },
  },
  mawk: {
    title: 'mawk',
    version: () => versionOf('mawk', '-W', 'version'),
    work: 'much less: it splits at spaces and adds up, parses no time and keeps nothing',
    command: (_, { files }) => [
      'mawk',
      '{ b += $10; n += $9 == 404 } END { printf "%.0f %.0f %.0f\\n", NR, b, n }',
      ...files,
    ],
    totals: threeTotals,
  },
  grep: {
    title: 'grep -c',
    version: () => versionOf('grep', '--version'),
    work: 'the floor: it only counts the lines with a 404',
    command: (_, { files }) => ['grep', '-c', '" 404 ', ...files],
    totals: (output) => ({ notFound: Number(output) }),
  },
};

/** Packs this checkout and installs it in `folder`, as a user would. Gives the command. */
export function installLognb(folder) {
  console.error('Installing lognb from its package...');
  const npm = (...args) =>
    spawnSync('npm', args, { cwd: here('..'), encoding: 'utf8', shell: process.platform === 'win32' });
  const packed = npm('pack', '--silent', '--pack-destination', folder).stdout.trim().split('\n').at(-1);
  const { status, stderr } = npm('install', '--prefer-offline', '--no-audit', '--prefix', folder, join(folder, packed));
  if (status !== 0) throw new Error(`the package could not be installed; pass --checkout to go without\n${stderr}`);
  return join(folder, 'node_modules/lognb');
}
